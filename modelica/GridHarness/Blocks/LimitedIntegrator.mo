within GridHarness.Blocks;
block LimitedIntegrator "1/s with non-windup limits"
  extends Limited;
  input Units.PerUnit y_start "Output at the start";
initial equation
  y0 = y_start;
  y = y0;
equation
  der(y) = nonWindup(y, u, low, high);
  annotation (Documentation(info="<html>
<p>An integrator that starts at <code>y_start</code>.</p>
<pre>
der(y) = u, with y between lower and upper
</pre>
<p>The limits are non-windup: the state stops at a limit, and leaves it as soon as the input
turns.</p>
</html>"));
end LimitedIntegrator;
