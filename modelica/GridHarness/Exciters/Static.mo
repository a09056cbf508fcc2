within GridHarness.Exciters;
block Static "A static exciter: a gain and a lag, with non-windup limits"
  extends Regulated;
  parameter Units.PerUnit KA "Gain";
  parameter Units.Time TA "Time constant";
  parameter Units.PerUnit EMAX = 6 "Highest field voltage";
  parameter Units.PerUnit EMIN = -6 "Lowest field voltage";
  Blocks.LimitedLag regulator(K=KA, T=TA, lower=EMIN, upper=EMAX, u=error, y(nominal=10));
initial equation
  error0 = efd0/KA;
equation
  efd = regulator.y;
  annotation (Documentation(info="<html>
<p>The simplest voltage regulator: a gain and a lag, as textbook studies use for a thyristor
exciter.</p>
<pre>
EFD = KA/(1 + s TA) error
</pre>
<p>EFD has the non-windup limits EMIN and EMAX. <code>Regulated</code> defines the voltage
error.</p>
<p>Source: the static exciter of K. R. Padiyar, <i>Power System Dynamics: Stability and Control</i>,
known through the data of its two-area system. PSS/E has no model of this name.</p>
</html>"));
end Static;
