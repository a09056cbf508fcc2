within GridHarness.Governors;
block IEESGO "The IEEE standard governor of 1973, with a turbine of three stages"
  extends Dispatched;
  parameter Units.Time T1 = 0 "Controller lag";
  parameter Units.Time T2 = 0 "Controller lead";
  parameter Units.Time T3 = 0 "Governor lag";
  parameter Units.Time T4 = 0 "Steam chest time constant";
  parameter Units.Time T5 = 0 "Reheater time constant";
  parameter Units.Time T6 = 0 "Crossover time constant";
  parameter Units.PerUnit K1 "Inverse of the droop";
  parameter Units.PerUnit K2 = 0 "Share of the power that comes after the reheater";
  parameter Units.PerUnit K3 = 0 "Share of that which comes after the crossover";
  parameter Units.PerUnit PMAX = 1 "Highest power";
  parameter Units.PerUnit PMIN = 0 "Lowest power";
  Blocks.TransferFunction controller(b1=T2, a1=T1 + T3, a2=T1*T3, u=K1*slip);
  Blocks.Limiter valve(lower=PMIN, upper=PMAX, u=set_point - controller.y);
  Blocks.Lag chest(T=T4, u=valve.y);
  Blocks.Lag reheater(K=K2, T=T5, u=chest.y);
  Blocks.Lag crossover(K=K3, T=T6, u=reheater.y);
equation
  pm = (1 - K2)*chest.y + (1 - K3)*reheater.y + crossover.y;
  annotation (Documentation(info="<html>
<p>A general governor with a turbine of three stages.</p>
<pre>
valve = set-point - K1 (1 + s T2)/((1 + s T1) (1 + s T3)) slip, clamped to PMIN and PMAX
x1    = valve/(1 + s T4)
x2    = K2/(1 + s T5) x1
x3    = K3/(1 + s T6) x2
pm    = (1 - K2) x1 + (1 - K3) x2 + x3
</pre>
<p>The slip is the speed less 1, and <code>Dispatched</code> defines the set-point.</p>
<p>Source: the IEEE's standard governor of 1973, as PSS/E's IEESGO.</p>
</html>"));
end IEESGO;
