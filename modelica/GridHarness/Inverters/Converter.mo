within GridHarness.Inverters;
partial model Converter "An average-value converter with its filter, current limit and current loops"
  extends Interfaces.Switched;
  outer System system;

  parameter Units.Rating rating = system.base "Base of the converter and its controls";
  parameter Units.PerUnit R = 0.005 "Resistance of the filter's reactor and of the switches";
  parameter Units.PerUnit X = 0.15 "Reactance of the reactor";
  parameter Units.PerUnit B = 0.05 "Susceptance of the filter's capacitor, at the terminals";
  parameter Units.PerUnit G = 0.001 "Conductance that the capacitor's damping resistor adds";
  parameter Units.PerUnit I_max = 1.2 "Limit of the current's magnitude";
  parameter Units.Time T_current = 1e-3 "Time constant with which the current follows its order";

  parameter Units.PerUnit p0(fixed=false, start=0) "Active power that the power flow finds";
  parameter Units.PerUnit q0(fixed=false, start=0) "Reactive power that the power flow finds";

  Interfaces.Measurement p(unit="1") "Active power delivered, on the system base";
  Interfaces.Measurement q(unit="1") "Reactive power delivered, on the system base";
  Interfaces.Measurement current(unit="1") "Magnitude of the reactor's current";

  Units.Angle frame "Phase of the d axis";
  Units.PerUnit id_order "Current that the control asks for, d axis";
  Units.PerUnit iq_order "Current that the control asks for, q axis";
  Units.PerUnit ceiling "Current limit in force";
  // These gains cancel the reactor's pole. The current is then a lag of an order that lies within
  // the limit, so it cannot leave the limit either.
  Converters.CurrentLoop dLoop(
    R=R, L=L, KP=L/T_current, KI=R/T_current, u=in_service*cut*id_order,
    y_start=ir0*cos(frame) + ii0*sin(frame));
  Converters.CurrentLoop qLoop(
    R=R, L=L, KP=L/T_current, KI=R/T_current, u=in_service*cut*iq_order,
    y_start=ii0*cos(frame) - ir0*sin(frame));

protected
  parameter Units.PerUnit scale = rating/system.base "Rating over system base";
  parameter Units.Time L = X/system.omega "Inductance of the reactor";
  parameter Units.PerUnit pr0(fixed=false) "pr at the start";
  parameter Units.PerUnit qr0(fixed=false) "qr at the start";
  parameter Units.PerUnit ir0(fixed=false) "ir at the start";
  parameter Units.PerUnit ii0(fixed=false) "ii at the start";
  parameter Units.PerUnit p_dc0(fixed=false) "p_dc at the start";

  Units.PerUnit cut = ceiling/sqrt(max(id_order^2 + iq_order^2, ceiling^2)) "Scales the order to the limit";
  Units.PerUnit ir = dLoop.y*cos(frame) - qLoop.y*sin(frame) "Reactor's current, real part";
  Units.PerUnit ii = dLoop.y*sin(frame) + qLoop.y*cos(frame) "Reactor's current, imaginary part";
  Units.PerUnit pr = vr_seen*ir + vi_seen*ii "Active power out of the reactor";
  Units.PerUnit qr = vi_seen*ir - vr_seen*ii "Reactive power out of the reactor";
  Units.PerUnit p_dc = pr + dLoop.drop*dLoop.y + qLoop.drop*qLoop.y "Power taken from the DC side";
  Units.PerUnit filter_loss = R*current^2 + in_service*G*v^2 "Power lost in the filter and the switches";
  Units.Time filter_energy = L*current^2/2 "Energy in the reactor";

initial equation
  pr0 = p0/scale + G*v^2;
  qr0 = q0/scale - B*v^2;
  ir0 = (pr0*pin.vr + qr0*pin.vi)/v^2;
  ii0 = (pr0*pin.vi - qr0*pin.vr)/v^2;
  p_dc0 = pr0 + R*(ir0^2 + ii0^2);
  assert(ir0^2 + ii0^2 <= I_max^2, "the power flow puts it above its current limit");
  assert(open <= 0.5, "it cannot start with its breaker open. Trip it in the run");

equation
  pin.ir = in_service*scale*(G*pin.vr - B*pin.vi - ir);
  pin.ii = in_service*scale*(G*pin.vi + B*pin.vr - ii);
  p = -(pin.vr*pin.ir + pin.vi*pin.ii);
  q = -(pin.vi*pin.ir - pin.vr*pin.ii);
  current = in_service*Grid.magnitude(dLoop.y, qLoop.y);

  annotation (
    Icon(graphics={
      Rectangle(extent={{-50,-50},{50,50}}),
      Line(points={{-50,-50},{50,50}}),
      Text(extent={{-45,5},{-5,45}}, textString="~")}),
    Documentation(info="<html>
<p>What the inverters share: a bridge behind a reactor, a capacitor at the terminals, and a
<code>Converters.CurrentLoop</code> on each axis. On the converter's rating, in the frame of its
control:</p>
<pre>
order             = id_order + j iq_order, scaled down to the magnitude ceiling
i                 = order/(1 + s T_current)
current delivered = i exp(j frame) - (G + j B) V
</pre>
<p>The reactor's current is a state. The capacitor is an admittance, like the rest of the network.
Decoupling is ideal, and there is no modulation limit. A model adds the equations of
<code>frame</code>, <code>ceiling</code> and the two orders, and two initial equations for the
power flow.</p>
</html>"));
end Converter;
