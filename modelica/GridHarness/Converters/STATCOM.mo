within GridHarness.Converters;
model STATCOM "A reactive current, set by a voltage regulator with droop and by a modulation input"
  extends Interfaces.Switched(energizes=0);
  parameter Units.PerUnit Q = 0 "Reactive power delivered at the start";
  parameter Units.PerUnit K = 20 "Current per voltage error, the inverse of the droop; 0 for no regulator";
  parameter Units.Time TR = 0.1 "Regulator time constant";
  parameter Units.Time TP = 0.02 "Time constant with which the current follows its reference";
  parameter Units.PerUnit I_max = 1 "Highest current, capacitive";
  parameter Units.PerUnit I_min = -1 "Lowest current, inductive";
  parameter Units.PerUnit V_low = 0.3 "Below this voltage the current falls with it";
  input Units.PerUnit v_ref = 0 "Change of the voltage set-point";
  input Units.PerUnit i_ref = 0 "Added to the regulator's output";
  Interfaces.Measurement current(unit="1") "Reactive current; positive raises the voltage";
  Interfaces.Measurement q(unit="1") "Reactive power delivered";
  Blocks.LimitedLag regulator(T=TR, lower=I_min, upper=I_max, u=i0 + K*(v0 + v_ref - v));
  Blocks.LimitedLag converter(T=TP, lower=I_min, upper=I_max, u=regulator.y + i_ref);
protected
  parameter Units.PerUnit v0(fixed=false, start=1) "Voltage at the start, less any set-point change";
  parameter Units.PerUnit i0(fixed=false) "Regulator output at the start";
  Units.PerUnit b = in_service*converter.y/max(v, V_low) "Susceptance";
initial equation
  v0 = v - v_ref;
  i0 = Q*max(v, V_low)/v^2 - i_ref;
equation
  pin.ir = -b*pin.vi;
  pin.ii = b*pin.vr;
  current = b*v;
  q = b*v^2;
  assert(pin.vr^2 + pin.vi^2 < 100^2, "it is cut off from the grid, so its breaker must open too");
  annotation (
    Icon(graphics={
      Rectangle(extent={{-50,-50},{50,50}}),
      Line(points={{-50,-50},{50,50}}),
      Text(extent={{-45,5},{-5,45}}, textString="~"),
      Line(points={{18,-40},{18,-10}}),
      Line(points={{30,-40},{30,-10}})}),
    Documentation(info="<html>
<p>A source of reactive current, with a voltage regulator and an input for a damping controller. It
has no losses and no DC side.</p>
<pre>
regulator = (i0 + K (v0 + v_ref - v))/(1 + s TR)
current   = (regulator + i_ref)/(1 + s TP)
q         = v current
</pre>
<p>Both lags have the non-windup limits I_min and I_max. i0 and v0 are found so that it starts at Q,
whatever its inputs. K is the inverse of the droop, and with <code>K = 0</code> only
<code>i_ref</code> moves the current. Below V_low the current falls in proportion to the
voltage.</p>
<p>Source: with <code>K = 0</code>, the STATCOM of D. Shetty and N. Prabhu, <i>Performance Analysis
of Data-Driven Techniques for Detection and Identification of Low Frequency Oscillations in
Multimachine Power System</i>.</p>
</html>"));
end STATCOM;
