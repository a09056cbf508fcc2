within GridHarness.Blocks;
block NonWindupPI "KP + KI/s, whose integral stops while the output is at a limit; KI = 0 leaves no state"
  extends Limited;
  parameter Units.PerUnit KP "Proportional gain";
  parameter Units.Rate KI "Integral gain";
  input Units.PerUnit feedback = 0 "Gain of a negative feedback from the output to the input";
  input Units.PerUnit y_start "Output at the start";
  output Units.PerUnit u_start = feedback*y_start + (if KI > 0 then 0 else y_start/KP)
    "Input that holds y_start";
  Units.PerUnit integral "Integral part";
protected
  // Solved for the output, so that the feedback is no algebraic loop.
  Units.PerUnit total = (KP*u + integral)/(1 + KP*feedback) "Output before the limits";
initial equation
  y0 = y_start;
  if KI > 0 then
    integral = y0;
  end if;
  assert(KI > 0 or KP > 0, "a PI regulator needs a positive gain");
equation
  if KI > 0 then
    der(integral) = nonWindup(total, KI*(u - feedback*y), min(low, total), max(high, total));
  else
    integral = 0;
  end if;
  y = limit(total, low, high);
  annotation (Documentation(info="<html>
<p>A PI controller, with an optional negative feedback from its own output.</p>
<pre>
y = (KP + KI/s) (u - feedback y), clamped to lower and upper
</pre>
<p>The equation is solved for y, so the feedback is no algebraic loop. The integral stops while it
would drive the output further past a limit. With <code>KI = 0</code> there is no state, and a
steady output needs a steady input: <code>u_start</code> is the input that holds
<code>y_start</code>.</p>
</html>"));
end NonWindupPI;
