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
  annotation (Documentation(info="<html>
<p>A first-order lag, which starts at rest.</p>
<pre>
T der(y) = K u - y, with y between lower and upper
</pre>
<p>The limits are non-windup: the state stops at a limit, and leaves it as soon as <code>K u</code>
returns. With <code>T = 0</code> the output is <code>K u</code>, clamped to the limits.</p>
</html>"));
end LimitedLag;
