within GridHarness.Blocks;
block Limiter "Clamps its input"
  extends Limited;
initial equation
  y0 = u;
equation
  y = limit(u, low, high);
end Limiter;
