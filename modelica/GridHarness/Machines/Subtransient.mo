within GridHarness.Machines;
partial model Subtransient "The d axis of GENROU, GENSAL and their kin: a field winding and a damper"
  extends Interfaces.Machine(final Xds=Xpp, final Xqs=Xpp);
  parameter Units.PerUnit Xd "Synchronous reactance, d axis";
  parameter Units.PerUnit Xq "Synchronous reactance, q axis";
  parameter Units.PerUnit Xpd "Transient reactance, d axis";
  parameter Units.PerUnit Xpp "Subtransient reactance, both axes";
  parameter Units.PerUnit Xl "Leakage reactance";
  parameter Units.Time Tpd0 "Open-circuit transient time constant, d axis";
  parameter Units.Time Tppd0 "Open-circuit subtransient time constant, d axis";
  parameter Units.Time Tppq0 "Open-circuit subtransient time constant, q axis";
  parameter Units.PerUnit S10 = 0 "Saturation at 1.0 pu of flux";
  parameter Units.PerUnit S12 = 0 "Saturation at 1.2 pu of flux";
  Units.PerUnit epq "Transient voltage, q axis";
  Units.PerUnit psi_kd "Damper flux, d axis";
protected
  parameter Units.PerUnit kd = (Xpp - Xl)/(Xpd - Xl) "Share of epq in the subtransient flux";
  Units.PerUnit ikd = epq - psi_kd - (Xpd - Xl)*id "Drives the damper flux";
  Units.PerUnit ifd_linear = epq + (Xd - Xpd)*(id + (1 - kd)/(Xpd - Xl)*ikd)
    "Field current without saturation";
initial equation
  epq = eq0 + (Xpd - Xpp)*id0;
  psi_kd = eq0 - (Xpp - Xl)*id0;
equation
  der(epq) = (exciter.efd - ifd)/Tpd0;
  der(psi_kd) = ikd/Tppd0;
  eq = kd*epq + (1 - kd)*psi_kd;
  annotation (Documentation(info="<html>
<p>The d axis that GENROU, GENROE, GENSAL and GENSAE share. The field winding has the state
<code>epq</code>, and the damper the state <code>psi_kd</code>.</p>
<pre>
kd                = (Xpp - Xl)/(Xpd - Xl)
ikd               = epq - psi_kd - (Xpd - Xl) id
ifd_linear        = epq + (Xd - Xpd) (id + (1 - kd)/(Xpd - Xl) ikd)
Tpd0 der(epq)     = efd - ifd
Tppd0 der(psi_kd) = ikd
eq                = kd epq + (1 - kd) psi_kd
</pre>
<p>The stator has the reactance Xpp on both axes. A model adds the q axis, and gives the field
current <code>ifd</code> as <code>ifd_linear</code> and a term for the saturation.</p>
</html>"));
end Subtransient;
