within GridHarness.Blocks;
block Limiter "Clamps its input"
  extends Limited;
initial equation
  y0 = u;
equation
  y = limit(u, low, high);
  annotation (Documentation(info="<html>
<p>A clamp, with no state.</p>
<pre>
y = min(max(u, lower), upper)
</pre>
<p>Unlike the function <code>limit</code>, it checks that the start lies inside the limits, as
<code>Limited</code> describes.</p>
</html>"));
end Limiter;
