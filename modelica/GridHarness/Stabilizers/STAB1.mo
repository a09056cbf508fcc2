within GridHarness.Stabilizers;
block STAB1 "A washout and two lead-lags, on the speed"
  extends Interfaces.Stabilizer;
  parameter Units.PerUnit K_T "Gain above the washout's corner, K/T";
  parameter Units.Time T "Washout time constant; 0 gives no output";
  parameter Units.PerUnit T1_T3 "First lead over first lag";
  parameter Units.Time T3 "First lag time constant";
  parameter Units.PerUnit T2_T4 "Second lead over second lag";
  parameter Units.Time T4 "Second lag time constant";
  parameter Units.PerUnit HLIM "Limit of the output, in both directions";
  Blocks.Washout washout(K=K_T*T, T=T, u=slip);
  Blocks.LeadLag first(T_lead=T1_T3*T3, T_lag=T3, u=washout.y);
  Blocks.LeadLag second(T_lead=T2_T4*T4, T_lag=T4, u=first.y);
equation
  vs = Blocks.limit(second.y, -HLIM, HLIM);
  annotation (Documentation(info="<html>
<p>A stabilizer on the slip, which is the speed less 1.</p>
<pre>
vs = s K/(1 + s T) (1 + s T1)/(1 + s T3) (1 + s T2)/(1 + s T4) slip, within HLIM
</pre>
<p>The record gives <code>K</code>, <code>T1</code> and <code>T2</code> as ratios to the lags.</p>
<p>Source: PSS/E's STAB1, known through PowerSimulationsDynamics.jl.</p>
</html>"));
end STAB1;
