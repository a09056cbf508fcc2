within GridHarness.Converters;
model VSC "A voltage source converter as a controlled injection of active and reactive power"
  extends Interfaces.Injection;
  extends Interfaces.Breaker(energizes=0);
  parameter Units.PerUnit P = 0 "Active power at the start";
  parameter Units.PerUnit Q = 0 "Reactive power at the start";
  parameter Units.PerUnit P_max = 1 "Limit of the whole active power, in both directions";
  parameter Units.PerUnit Q_max = 1 "Limit of the whole reactive power, in both directions";
  parameter Units.Time T = 0.02 "Time constant with which the power follows its reference";
  parameter Units.PerUnit V_low = 0.7 "Below this voltage the power falls with its square";
  input Units.PerUnit p_ref = 0 "Added to P";
  input Units.PerUnit q_ref = 0 "Added to Q";
  Interfaces.Measurement p(unit="1") "Active power delivered";
  Interfaces.Measurement q(unit="1") "Reactive power delivered";
  Blocks.LimitedLag active(T=T, lower=-P_max, upper=P_max, u=P + p_ref);
  Blocks.LimitedLag reactive(T=T, lower=-Q_max, upper=Q_max, u=Q + q_ref);
protected
  Units.PerUnit square = max(pin.vr^2 + pin.vi^2, V_low^2) "Voltage squared, which bounds the current";
equation
  pin.ir = -in_service*(active.y*pin.vr + reactive.y*pin.vi)/square;
  pin.ii = -in_service*(active.y*pin.vi - reactive.y*pin.vr)/square;
  p = -(pin.vr*pin.ir + pin.vi*pin.ii);
  q = -(pin.vi*pin.ir - pin.vr*pin.ii);
  assert(pin.vr^2 + pin.vi^2 < 100^2, "it is cut off from the grid, so its breaker must open too");
  annotation (
    Icon(graphics={
      Rectangle(extent={{-50,-50},{50,50}}),
      Line(points={{-50,-50},{50,50}}),
      Text(extent={{-45,5},{-5,45}}, textString="~"),
      Text(extent={{5,-45},{45,-5}}, textString="=")}),
    Documentation(info="<html>
<p>A converter whose inner controls are fast, so that it delivers the powers that it is told to. It
has no DC side and no PLL.</p>
<pre>
p = (P + p_ref)/(1 + s T), within -P_max and P_max
q = (Q + q_ref)/(1 + s T), within -Q_max and Q_max
</pre>
<p>The limits are non-windup. Below V_low both powers are multiplied by <code>(v/V_low)^2</code>,
which bounds the current in a fault. Inputs that are not zero at the start add to the power flow's P
and Q.</p>
<p>Source: the converter as a power injection, as in J. Guo, I. Zenelis, X. Wang and B.-T. Ooi,
<i>WAMS-Based Model-Free Wide-Area Damping Control by Voltage Source Converters</i>. The lag and the
limits are this library's own.</p>
</html>"));
end VSC;
