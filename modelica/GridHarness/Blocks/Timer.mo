within GridHarness.Blocks;
block Timer "1 once its input has been 1 for a time, and until that falls to 0"
  extends SISO;
  parameter Units.Time T "How long the input must last";
  parameter Boolean used = true "Otherwise it has no state, and gives 0";
protected
  constant Units.Time quick = 1e-3 "Length of the output's rise, and time constant of the reset";
  parameter Units.Time due = max(T - quick, 0.1*quick) "When the output begins to rise";
  Units.Time elapsed(nominal=0.01) "How long the input has lasted, up to a little over T";
initial equation
  if used then
    elapsed = 0;
  end if;
equation
  if used then
    der(elapsed) = u*min(1, (due + 3*quick - elapsed)/quick) - (1 - u)*elapsed/quick;
  else
    elapsed = 0;
  end if;
  y = ramp(elapsed, due, due + quick);
  annotation (Documentation(info="<html>
<p>The timer of a relay. Its output rises once its input has been 1 for the time T.</p>
<pre>
der(elapsed) = 1 while u = 1, and -elapsed/(1 ms) while u = 0
y            = ramp(elapsed, T - 1 ms, T)
</pre>
<p><code>elapsed</code> levels off 2 ms past T, so that the timer resets quickly. The output's rise
takes 1 ms, so that it makes no event, and a T under 1.1 ms counts as 1.1 ms.</p>
</html>"));
end Timer;
