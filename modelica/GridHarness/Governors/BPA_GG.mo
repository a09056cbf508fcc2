within GridHarness.Governors;
block BPA_GG "The general governor of the BPA program, for a steam turbine with a reheater"
  extends Dispatched;
  parameter Units.PerUnit Pmax = 1 "Highest power";
  parameter Units.PerUnit R "Droop";
  parameter Units.Time T1 = 0 "Controller lag";
  parameter Units.Time T2 = 0 "Controller lead";
  parameter Units.Time T3 = 0 "Servo time constant";
  parameter Units.Time T4 = 0 "Steam chest time constant";
  parameter Units.Time T5 = 0 "Reheater time constant";
  parameter Units.PerUnit F = 1 "Share of the power that comes before the reheater";
  Blocks.LeadLag controller(T_lead=T2, T_lag=T1, u=slip/R);
  Blocks.Limiter demand(lower=0, upper=Pmax, u=set_point - controller.y);
  Blocks.Lag servo(T=T3, u=demand.y);
  Blocks.Lag chest(T=T4, u=servo.y);
  Blocks.LeadLag reheater(T_lead=F*T5, T_lag=T5, u=chest.y);
equation
  pm = reheater.y;
  annotation (Documentation(info="<html>
<p>A steam unit with droop, a servo, a steam chest and a reheater. The slip is the speed less 1, and
<code>Dispatched</code> defines the set-point.</p>
<pre>
demand = set-point - (1 + s T2)/(1 + s T1) slip/R, between 0 and Pmax
pm     = (1 + s F T5)/((1 + s T3) (1 + s T4) (1 + s T5)) demand
</pre>
<p>PSS/E lacks this model, but PowerWorld writes it into DYR files. <code>R</code> and <code>Pmax</code>
are on the machine's rating, like the parameters of every governor.</p>
<p>Source: type GG of the Bonneville Power Administration's stability program, known through Dynawo's
GovernorBPA_GG.</p>
</html>"));
end BPA_GG;
