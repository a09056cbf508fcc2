within GridHarness.Machines;
model GENROU "A round rotor: two windings on each axis, and quadratic saturation of the air-gap flux"
  extends Subtransient;
  parameter Units.PerUnit Xpq "Transient reactance, q axis";
  parameter Units.Time Tpq0 "Open-circuit transient time constant, q axis";
  Units.PerUnit epd "Transient voltage, d axis";
  Units.PerUnit psi_kq "Damper flux, q axis";
protected
  replaceable function saturationAt = Blocks.quadraticSaturation "The curve through S10 and S12";
  parameter Units.PerUnit kq = (Xpp - Xl)/(Xpq - Xl) "Share of epd in the subtransient flux";
  parameter Units.PerUnit kqd = (Xq - Xl)/(Xd - Xl) "Saturation of the q axis over that of the d axis";
  Units.PerUnit ikq = epd - psi_kq + (Xpq - Xl)*iq "Drives the damper flux";
  Units.PerUnit saturation = saturationAt(sqrt(ed^2 + eq^2), 1.0, S10, 1.2, S12);
initial equation
  Xq0 = Xpp + (Xq - Xpp)/(1 + kqd*saturationAt(
    sqrt((pin.vr + Ra*ir0 - Xpp*ii0)^2 + (pin.vi + Ra*ii0 + Xpp*ir0)^2), 1.0, S10, 1.2, S12));
  epd = ed0 - (Xpq - Xpp)*iq0;
  psi_kq = ed0 + (Xpp - Xl)*iq0;
equation
  ifd = ifd_linear + saturation*eq;
  der(epd) = ((Xq - Xpq)*(iq - (1 - kq)/(Xpq - Xl)*ikq) - epd - kqd*saturation*ed)/Tpq0;
  der(psi_kq) = ikq/Tppq0;
  ed = kq*epd + (1 - kq)*psi_kq;
  annotation (Documentation(info="<html>
<p>A machine with a round rotor, as in thermal plants. It has a field winding and a damper on the d
axis, and two dampers on the q axis. <code>Subtransient</code> has the d axis, to which this model
adds:</p>
<pre>
S                 = quadratic saturation at |ed + j eq|
ifd               = ifd_linear + S eq
kq                = (Xpp - Xl)/(Xpq - Xl)
ikq               = epd - psi_kq + (Xpq - Xl) iq
Tpq0 der(epd)     = (Xq - Xpq) (iq - (1 - kq)/(Xpq - Xl) ikq) - epd - S ed (Xq - Xl)/(Xd - Xl)
Tppq0 der(psi_kq) = ikq
ed                = kq epd + (1 - kq) psi_kq
</pre>
<p>The saturation is <code>B (psi - A)^2/psi</code> above the flux A, and passes through S10 at 1.0
pu and S12 at 1.2 pu. <code>Interfaces.Machine</code> has the equations of the rotor and the stator.
Unlike PSS/E, it takes the turbine's power as its torque, unless <code>turbine_power</code> is
set.</p>
<p>Source: PSS/E's GENROU.</p>
</html>"));
end GENROU;
