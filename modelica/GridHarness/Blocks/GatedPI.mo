within GridHarness.Blocks;
block GatedPI "KP + KI/s, whose integral stops at a limit and while a gate is shut"
  extends Limited;
  parameter Boolean used = true "Otherwise it has no state, and gives y_start";
  parameter Units.PerUnit KP "Proportional gain";
  parameter Units.Rate KI "Integral gain";
  input Units.PerUnit gate = 1 "0 freezes the integral";
  input Units.PerUnit y_start "Output at the start";
  Units.PerUnit integral "Integral part";
protected
  Units.PerUnit total = KP*u + integral "Output before the limits";
initial equation
  if used then
    y0 = y_start;
    integral = y0;
  else
    y0 = lower;
  end if;
equation
  if used then
    der(integral) = nonWindup(total, gate*KI*u, min(low, total), max(high, total));
    y = limit(total, low, high);
  else
    integral = y_start;
    y = y_start;
  end if;
  annotation (Documentation(info="<html>
<p>A PI controller whose integral can be frozen from outside, as the generic plant models do in a
voltage dip.</p>
<pre>
der(integral) = gate KI u
y             = KP u + integral, clamped to lower and upper
</pre>
<p>The integral stops while it would drive the output further past a limit. It starts at
<code>y_start</code>. With <code>used = false</code> the block has no state, and gives
<code>y_start</code>.</p>
</html>"));
end GatedPI;
