within GridHarness.Blocks;
partial block Limited "A block whose output has limits, inside which it must start"
  extends SISO;
  outer System system;
  input Units.PerUnit lower "Lower limit";
  input Units.PerUnit upper "Upper limit";
protected
  parameter Units.PerUnit y0(fixed=false) "Output at the start, before the limits";
  parameter Units.PerUnit below(fixed=false) "How far the lower limit is widened";
  parameter Units.PerUnit above(fixed=false) "How far the upper limit is widened";
  Units.PerUnit low = if system.widen_limits then lower - below else lower "Lower limit in force";
  Units.PerUnit high = if system.widen_limits then upper + above else upper "Upper limit in force";
initial equation
  below = if system.widen_limits then widening(lower - y0) else 0;
  above = if system.widen_limits then widening(y0 - upper) else 0;
  assert(y0 >= low - 1e-9, "the power flow puts it below its lower limit");
  assert(y0 <= high + 1e-9, "the power flow puts it above its upper limit");
  // The built-in compiler would judge a condition on widen_limits by its default, and drop it.
  assert(below + above <= 0,
    "the power flow puts it past a limit, which is widened", AssertionLevel.warning);
  annotation (Documentation(info="<html>
<p>The base of the blocks with limits. A block that extends it gives <code>y0</code>, its output at
the start, and keeps its output between <code>low</code> and <code>high</code>.</p>
<p>These are <code>lower</code> and <code>upper</code>, and the start fails if <code>y0</code> lies
outside them. With <code>system.widen_limits</code>, a violated limit moves to 0.01 beyond
<code>y0</code> instead, with a warning. The limits are inputs, so they may follow a signal such as
the terminal voltage.</p>
</html>"));
end Limited;
