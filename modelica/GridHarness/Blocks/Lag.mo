within GridHarness.Blocks;
block Lag "K/(1 + sT)"
  extends SISO;
  parameter Units.PerUnit K = 1 "Gain";
  parameter Units.Time T "Time constant";
initial equation
  if T > 0 then
    y = K*u;
  end if;
equation
  if T > 0 then
    der(y) = (K*u - y)/T;
  else
    y = K*u;
  end if;
end Lag;
