within GridHarness.Blocks;
block LimitedLag "K/(1 + sT) with non-windup limits"
  extends Limited;
  parameter Units.PerUnit K = 1 "Gain";
  parameter Units.Time T "Time constant";
initial equation
  y0 = K*u;
  if T > 0 then
    y = y0;
  end if;
equation
  if T > 0 then
    der(y) = nonWindup(y, (K*u - y)/T, low, high);
  else
    y = limit(K*u, low, high);
  end if;
end LimitedLag;
