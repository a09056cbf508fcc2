within GridHarness.Blocks;
block Latch "Starts at 0. An input of 1 sets it to 1, one of -1 sets it to 0, and one of 0 keeps it"
  extends SISO;
  parameter Boolean used = true "Otherwise it has no state, and gives 0";
protected
  constant Units.Time quick = 1e-3 "Time constant of a change";
initial equation
  if used then
    y = 0;
  end if;
equation
  if used then
    // The feedback makes 0 and 1 stable, and drives any value between them to the nearer one.
    der(y) = (ramp(y + u, 0.25, 0.75) - y)/quick;
  else
    y = 0;
  end if;
  annotation (Documentation(info="<html>
<p>A memory of one bit, such as a relay that has tripped, made of a continuous state so that it
makes no event.</p>
<pre>
der(y) = (ramp(y + u, 0.25, 0.75) - y)/(1 ms)
</pre>
<p>With no input, 0 and 1 are both stable. An input of 1 sets the output, and one of -1 resets
it.</p>
</html>"));
end Latch;
