within GridHarness.Exciters;
partial block Simple "A lead-lag and a limited lag, as SEXS and SCRX have them"
  extends Regulated;
  parameter Units.PerUnit TA_TB = 1 "Lead time constant over lag time constant";
  parameter Units.Time TB = 0 "Lag time constant";
  parameter Units.PerUnit K "Gain";
  parameter Units.Time TE = 0 "Exciter time constant";
  parameter Units.PerUnit EMIN = -99 "Lowest output";
  parameter Units.PerUnit EMAX = 99 "Highest output";
  Blocks.LeadLag compensator(T_lead=TA_TB*TB, T_lag=TB, u=error);
  Blocks.LimitedLag regulator(K=K, T=TE, lower=EMIN, upper=EMAX, u=compensator.y, y(nominal=10));
  annotation (Documentation(info="<html>
<p>The regulator that SEXS and SCRX share.</p>
<pre>
E = K/(1 + s TE) (1 + s TA_TB TB)/(1 + s TB) error
</pre>
<p>E is <code>regulator.y</code>, and has the non-windup limits EMIN and EMAX.
<code>Regulated</code> defines the voltage error.</p>
</html>"));
end Simple;
