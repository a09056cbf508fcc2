within GridHarness.Governors;
block TGOV1 "A steam turbine with a reheater"
  extends Dispatched;
  parameter Units.PerUnit R "Droop";
  parameter Units.Time T1 "Valve time constant";
  parameter Units.PerUnit VMAX = 1 "Highest valve position";
  parameter Units.PerUnit VMIN = 0 "Lowest valve position";
  parameter Units.Time T2 = 0 "T3 times the high-pressure share of the power";
  parameter Units.Time T3 = 0 "Reheater time constant";
  parameter Units.PerUnit Dt = 0 "Turbine damping";
  Blocks.LimitedLag valve(T=T1, lower=VMIN, upper=VMAX, u=set_point - slip/R);
  Blocks.LeadLag turbine(T_lead=T2, T_lag=T3, u=valve.y);
equation
  pm = turbine.y - Dt*slip;
  annotation (Documentation(info="<html>
<p>The simplest steam unit: a governor with droop, a valve, and a turbine with a reheater.</p>
<pre>
valve = (set-point - slip/R)/(1 + s T1), within VMIN and VMAX
pm    = (1 + s T2)/(1 + s T3) valve - Dt slip
</pre>
<p>The valve's limits are non-windup. The slip is the speed less 1, and <code>Dispatched</code>
defines the set-point.</p>
<p>Source: PSS/E's TGOV1.</p>
</html>"));
end TGOV1;
