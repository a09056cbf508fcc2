within GridHarness.Stabilizers;
block PSS2A "The dual-input stabilizer of 1992, on the integral of the accelerating power"
  extends DualInput(washout1(u=signal1.y), washout3(u=signal2.y));
equation
  vs = Blocks.limit(second.y, VSTMIN, VSTMAX);
  annotation (Documentation(info="<html>
<p>A stabilizer that forms the integral of the accelerating power from two inputs, usually the slip
and the electrical power.</p>
<pre>
vs = second, clamped to VSTMIN and VSTMAX
</pre>
<p><code>DualInput</code> has the equations of <code>second</code>, from the washouts to the two
lead-lags. A zero time constant bypasses its washout, and a zero M, N or T9 bypasses the
ramp-tracking filter.</p>
<p>Source: type PSS2A of IEEE Std 421.5-1992, known through PowerSimulationsDynamics.jl.</p>
</html>"));
end PSS2A;
