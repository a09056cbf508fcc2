within GridHarness.Interfaces;
partial model Branch "A series impedance between two buses, with a breaker at both ends"
  parameter Units.PerUnit R = 0 "Series resistance";
  parameter Units.PerUnit X "Series reactance";
  input Units.PerUnit open = 0 "1 opens the breakers";
  Pin from annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  Pin to annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  Units.PerUnit p = closed*(from.vr*from.ir + from.vi*from.ii) "Active power into the from end";
  Units.PerUnit q = closed*(from.vi*from.ir - from.vr*from.ii) "Reactive power into the from end";
protected
  parameter Units.PerUnit g = R/(R^2 + X^2) "Series conductance";
  parameter Units.PerUnit b = -X/(R^2 + X^2) "Series susceptance";
  Units.PerUnit closed = noEvent(if open > 0.5 then 0 else 1) "1 while the branch conducts";
  // Without it, a bus that is left with nothing on it would have no equation for its voltage. It is
  // one watt on 100 MVA, and still above the round-off of a bus tie's admittance.
  Units.PerUnit leak = (1 - closed)*1e-8 "Conductance to ground of each open breaker";
  annotation (
    Icon(graphics={Text(extent={{-150,40},{150,80}}, textString="%name")}),
    Documentation(info="<html>
<p>What a line and a transformer share: two pins, the series admittance, and one input that opens
both ends.</p>
<pre>
g + j b = 1/(R + j X)
p + j q = V conj(I), at the from end and into the branch
</pre>
<p>An open branch leaves a conductance of 1e-8 pu to ground at each end, so that a bus with nothing
else on it still has an equation for its voltage.</p>
</html>"));
end Branch;
