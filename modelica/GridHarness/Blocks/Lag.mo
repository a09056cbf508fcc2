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
  annotation (Documentation(info="<html>
<p>A first-order lag, which starts at rest.</p>
<pre>
T der(y) = K u - y
</pre>
<p>With <code>T = 0</code> it is the gain K, and has no state.</p>
</html>"));
end Lag;
