within GridHarness.Governors;
block GAST "A gas turbine whose exhaust temperature limits its load"
  extends Dispatched;
  parameter Units.PerUnit R "Droop";
  parameter Units.Time T1 "Valve time constant";
  parameter Units.Time T2 "Fuel system time constant";
  parameter Units.Time T3 "Exhaust temperature time constant";
  parameter Units.PerUnit AT = 1 "Load limit at the ambient temperature";
  parameter Units.PerUnit KT = 2 "Gain of the temperature limit";
  parameter Units.PerUnit VMAX = 1 "Highest valve position";
  parameter Units.PerUnit VMIN = 0 "Lowest valve position";
  parameter Units.PerUnit Dturb = 0 "Turbine damping";
  Blocks.Limiter loadLimit(lower=-1e3, upper=AT + KT*(AT - exhaust.y), u=set_point - slip/R);
  Blocks.LimitedLag valve(T=T1, lower=VMIN, upper=VMAX, u=loadLimit.y);
  Blocks.Lag fuel(T=T2, u=valve.y);
  Blocks.Lag exhaust(T=T3, u=fuel.y);
equation
  pm = fuel.y - Dturb*slip;
  annotation (Documentation(info="<html>
<p>A gas turbine. A high exhaust temperature takes the fuel valve over from the governor.</p>
<pre>
demand  = min(set-point - slip/R, AT + KT (AT - exhaust))
valve   = demand/(1 + s T1), within VMIN and VMAX
fuel    = valve/(1 + s T2)
exhaust = fuel/(1 + s T3)
pm      = fuel - Dturb slip
</pre>
<p>The valve's limits are non-windup. The slip is the speed less 1, and <code>Dispatched</code>
defines the set-point. A start above the load limit AT counts as a violated limit.</p>
<p>Source: PSS/E's GAST.</p>
</html>"));
end GAST;
