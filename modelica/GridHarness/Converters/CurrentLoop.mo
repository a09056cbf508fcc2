within GridHarness.Converters;
block CurrentLoop "One axis of a converter's reactor and of its decoupled PI current control"
  extends Blocks.SISO;
  parameter Units.PerUnit R "Resistance of the reactor";
  parameter Units.Time L "Its inductance; 0 makes the current follow at once";
  parameter Units.PerUnit KP "Proportional gain";
  parameter Units.Rate KI "Integral gain";
  input Units.PerUnit y_start "Current at the start";
  output Units.PerUnit drop "Converter voltage less the bus voltage and the decoupling term";
protected
  Units.PerUnit integral(nominal=1e-3) "Integral part of the drop";
initial equation
  if L > 0 then
    y = y_start;
    integral = R*y_start;
  end if;
equation
  if L > 0 then
    der(y) = (drop - R*y)/L;
    der(integral) = KI*(u - y);
  else
    y = u;
    integral = R*y;
  end if;
  drop = KP*(u - y) + integral;
  annotation (Documentation(info="<html>
<p>The current <code>y</code> of a converter's reactor on one axis, under a PI controller whose
order is <code>u</code>.</p>
<pre>
drop     = (KP + KI/s) (u - y)
L der(y) = drop - R y
</pre>
<p>The control is taken to cancel the bus voltage and the coupling of the axes exactly, and the
converter's voltage has no limit. With <code>KP = L/T</code> and <code>KI = R/T</code>, the current
follows its order through the lag <code>1/(1 + s T)</code>.</p>
</html>"));
end CurrentLoop;
