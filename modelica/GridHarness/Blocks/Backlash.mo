within GridHarness.Blocks;
block Backlash "Play in a linkage: the output stands still until the input has taken up the slack"
  extends SISO;
  parameter Units.PerUnit slack "Play to each side; 0 bypasses the block";
protected
  constant Units.Time approach = 1e-3 "Lag with which the input drags the output, as in nonWindup";
initial equation
  if slack > 0 then
    y = u;
  end if;
equation
  if slack > 0 then
    der(y) = deadband(u - y, -slack, slack)/approach;
  else
    y = u;
  end if;
  annotation (Documentation(info="<html>
<p>Play in a linkage. The output stands still until the input is <code>slack</code> away, and is
then dragged along.</p>
<pre>
der(y) = deadband(u - y, -slack, slack)/(1 ms)
</pre>
<p>An ideal backlash has no lag; that of 1 ms avoids events. The block starts in the middle of its
play, where a linearization gives it an eigenvalue at zero. With <code>slack = 0</code> the output
is the input.</p>
</html>"));
end Backlash;
