within GridHarness.Blocks;
block LimitedPID "KP + KI/s + s KD/(1 + s TD), whose integral stops while the output is at a limit"
  extends Limited;
  parameter Units.PerUnit KP "Proportional gain";
  parameter Units.Rate KI "Integral gain";
  parameter Units.Time KD = 0 "Derivative gain";
  parameter Units.Time TD = 0 "Time constant of the derivative; 0 leaves the derivative out";
  input Units.PerUnit y_start "Output at the start";
  Units.PerUnit integral(nominal=10) "Integral part";
protected
  Washout derivative(K=KD, T=TD, u=u);
  Units.PerUnit total = KP*u + integral + derivative.y "Output before the limits";
initial equation
  y0 = y_start;
  integral = y0;
equation
  // Limits that give way to the total stop the integral, and never drag it back.
  der(integral) = nonWindup(total, KI*u, min(low, total), max(high, total));
  y = limit(total, low, high);
  annotation (Documentation(info="<html>
<p>A PID controller with a filtered derivative, whose integral starts at <code>y_start</code>.</p>
<pre>
y = (KP + KI/s + s KD/(1 + s TD)) u, clamped to lower and upper
</pre>
<p>The integral stops while it would drive the output further past a limit. <code>TD = 0</code>
leaves the derivative out.</p>
</html>"));
end LimitedPID;
