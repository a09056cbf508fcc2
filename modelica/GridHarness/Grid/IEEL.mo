within GridHarness.Grid;
model IEEL "A static load that follows three powers of the voltage, and the frequency"
  extends Interfaces.Injection;
  extends Interfaces.Breaker(energizes=0);
  parameter Units.PerUnit P "Active power at the start";
  parameter Units.PerUnit Q = 0 "Reactive power at the start";
  parameter Real a1 = 1 "Weight of the first term of P";
  parameter Real a2 = 0 "Weight of its second term";
  parameter Real a3 = 0 "Weight of its third term";
  parameter Real a4 = 1 "Weight of the first term of Q";
  parameter Real a5 = 0 "Weight of its second term";
  parameter Real a6 = 0 "Weight of its third term";
  parameter Units.PerUnit a7 = 0 "Relative change of P per change of frequency";
  parameter Units.PerUnit a8 = 0 "Relative change of Q per change of frequency";
  parameter Real n1 = 2 "Exponent of the first term of P";
  parameter Real n2 = 1 "Exponent of its second term";
  parameter Real n3 = 0 "Exponent of its third term";
  parameter Real n4 = 2 "Exponent of the first term of Q";
  parameter Real n5 = 1 "Exponent of its second term";
  parameter Real n6 = 0 "Exponent of its third term";
  parameter Units.PerUnit V_low = 0.7 "Below this voltage the whole load is an impedance";
  input Units.PerUnit noise = 0 "Relative change of P and Q";
  Units.PerUnit p = -g*v^2 "Active power delivered, so negative";
  Units.PerUnit q = b*v^2 "Reactive power delivered";
  Blocks.BusFrequency slip(T=if abs(a7) + abs(a8) > 0 then 0.02 else 0, vr=pin.vr, vi=pin.vi);
protected
  parameter Units.PerUnit g_scale(fixed=false) "Makes the load draw P at the start";
  parameter Units.PerUnit b_scale(fixed=false) "Makes it draw Q at the start";
  Units.PerUnit demand = in_service*(1 + noise) "Share of P and Q that is switched on";
  Units.PerUnit u = sqrt(max(pin.vr^2 + pin.vi^2, V_low^2)) "The voltage, but no less than V_low";
  Real g_shape = a1*u^(n1 - 2) + a2*u^(n2 - 2) + a3*u^(n3 - 2) "How the conductance follows it";
  Real b_shape = a4*u^(n4 - 2) + a5*u^(n5 - 2) + a6*u^(n6 - 2) "How the susceptance does";
  Units.PerUnit g = demand*g_scale*g_shape*(1 + a7*slip.y) "Conductance";
  Units.PerUnit b = demand*b_scale*b_shape*(1 + a8*slip.y) "Susceptance";
initial equation
  g_scale = P/(g_shape*v^2);
  b_scale = -Q/(b_shape*v^2);
equation
  pin.ir = g*pin.vr - b*pin.vi;
  pin.ii = g*pin.vi + b*pin.vr;
  annotation (
    Icon(graphics={Polygon(points={{-40,50},{40,50},{0,-40},{-40,50}})}),
    Documentation(info="<html>
<p>A static load. With the voltage v and the frequency's deviation df, it draws</p>
<pre>
active power   = Kp (1 + noise) (a1 v^n1 + a2 v^n2 + a3 v^n3) (1 + a7 df)
reactive power = Kq (1 + noise) (a4 v^n4 + a5 v^n5 + a6 v^n6) (1 + a8 df)
</pre>
<p>Kp and Kq are found so that it draws P and Q at the start. The frequency passes a filter of 20
ms. Below V_low the whole load is an impedance, so that a fault has a solution.</p>
<p>Source: the static model that the IEEE Task Force on Load Representation proposed in 1995, with
the fields of PSS/E's IEELBL and IEELAL as the STEPS simulator reads them.</p>
</html>"));
end IEEL;
