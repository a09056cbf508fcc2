within GridHarness.Blocks;
block Washout "sK/(1 + sT); with T = 0 it gives nothing"
  extends SISO;
  parameter Units.Time K "Gain";
  parameter Units.Time T "Time constant";
protected
  Lag lag(T=T, u=u);
equation
  if T > 0 then
    y = K/T*(u - lag.y);
  else
    y = 0;
  end if;
end Washout;
