within GridHarness.Blocks;
block Headroom "How far its input lies below an upper limit, which it must not exceed at the start"
  extends Limited(final lower=-1e9);
initial equation
  y0 = u;
equation
  y = high - u;
  annotation (Documentation(info="<html>
<p>The error of a limiting controller: how far a signal lies below its limit.</p>
<pre>
y = upper - u
</pre>
<p>An input above the limit at the start counts as a violated limit, as <code>Limited</code>
describes.</p>
</html>"));
end Headroom;
