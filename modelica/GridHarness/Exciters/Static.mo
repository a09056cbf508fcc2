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
end Static;
