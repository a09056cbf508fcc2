within GridHarness.Grid;
model Load "A ZIP load: constant power in the power flow, and voltage dependent around it"
  extends Interfaces.Injection;
  extends Interfaces.Breaker(energizes=0);
  parameter Units.PerUnit P "Active power at the start";
  parameter Units.PerUnit Q = 0 "Reactive power at the start";
  parameter Units.PerUnit P_current = 0 "Share of P that is constant current";
  parameter Units.PerUnit P_power = 0 "Share of P that is constant power; the rest is impedance";
  parameter Units.PerUnit Q_current = 0 "Share of Q that is constant current";
  parameter Units.PerUnit Q_power = 0 "Share of Q that is constant power; the rest is impedance";
  parameter Units.PerUnit V_low = 0.7 "Below this voltage the whole load is an impedance";
  input Units.PerUnit noise = 0 "Relative change of P and Q";
  Units.PerUnit p = -g*v^2 "Active power delivered, so negative";
  Units.PerUnit q = b*v^2 "Reactive power delivered";
protected
  parameter Units.PerUnit v0(fixed=false) "Voltage at the start";
  Units.PerUnit demand = in_service*(1 + noise) "Share of P and Q that is switched on";
  // v has no derivative at a dead bus.
  Units.PerUnit sag = max(v0, V_low)/sqrt(max(pin.vr^2 + pin.vi^2, V_low^2))
    "Voltage at the start over the voltage now";
  Units.PerUnit g = demand*(P/v0^2)*(1 + P_current*(sag - 1) + P_power*(sag^2 - 1)) "Conductance";
  Units.PerUnit b = demand*(-Q/v0^2)*(1 + Q_current*(sag - 1) + Q_power*(sag^2 - 1)) "Susceptance";
initial equation
  v0 = v;
equation
  pin.ir = g*pin.vr - b*pin.vi;
  pin.ii = g*pin.vi + b*pin.vr;
  annotation (
    Icon(graphics={Polygon(points={{-40,50},{40,50},{0,-40},{-40,50}})}),
    Documentation(info="<html>
<p>A static load that is part constant impedance (Z), part constant current (I) and part constant
power (P). With the voltage v0 of the start, it draws</p>
<pre>
P (1 + noise) ((1 - P_current - P_power) (v/v0)^2 + P_current v/v0 + P_power)
</pre>
<p>of active power, and the same of reactive power with Q, Q_current and Q_power. So it draws P and
Q in the power flow, whatever v0. By default it is all impedance.</p>
<p>Unlike the plain ZIP model, below V_low the whole load keeps the admittance that it has there, so
that a fault has a solution. It does not respond to the frequency.</p>
<p>Source: the polynomial load of the textbooks.</p>
</html>"));
end Load;
