within GridHarness.Blocks;
block LimitedIntegrator "1/s with non-windup limits"
  extends Limited;
  input Units.PerUnit y_start "Output at the start";
initial equation
  y0 = y_start;
  y = y0;
equation
  der(y) = nonWindup(y, u, low, high);
end LimitedIntegrator;
