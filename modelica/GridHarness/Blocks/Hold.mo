within GridHarness.Blocks;
block Hold "1 for a time after its input has fallen from 1 to 0, and otherwise 0"
  extends SISO;
  parameter Units.Time T "How long; 0 switches the block off";
protected
  Units.Time left(nominal=0.01) "Time left, and a millisecond";
initial equation
  if T > 0 then
    left = 0;
  end if;
equation
  if T > 0 then
    der(left) = nonWindup(left, 1e3*(T + 1)*u - 1, 0, T + 1e-3);
    y = (1 - u)*ramp(left, 5e-4, 15e-4);
  else
    left = 0;
    y = 0;
  end if;
  annotation (Documentation(info="<html>
<p>Marks the time after a flag has fallen, such as the seconds after a voltage dip.</p>
<pre>
der(left) = 1000 (T + 1) u - 1, between 0 and T + 1 ms
y         = (1 - u) ramp(left, 0.5 ms, 1.5 ms)
</pre>
<p>An input of 1 fills the timer <code>left</code> within a millisecond, and it runs down once the
input is 0. The output falls over 1 ms, so that it makes no event. With <code>T = 0</code> the
output is 0.</p>
</html>"));
end Hold;
