within GridHarness.Blocks;
block HighPass "A stabilizer's washout, sK/(1 + sT); K = 0 makes it a plain lag, and T = 0 bypasses it"
  extends SISO;
  parameter Units.Time K "Gain";
  parameter Units.Time T "Time constant";
protected
  Lag lag(T=T, u=u);
equation
  y = if K > 0 and T > 0 then K/T*(u - lag.y) else lag.y;
end HighPass;
