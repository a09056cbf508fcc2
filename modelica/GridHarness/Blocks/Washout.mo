within GridHarness.Blocks;
block Washout "sK/(1 + sT); with T = 0 it gives nothing"
  extends SISO;
  parameter Units.Time K "Gain";
  parameter Units.Time T "Time constant";
protected
  Lag lag(T=T, u=u);
equation
  if T > 0 then
    y = K/T*(u - lag.y);
  else
    y = 0;
  end if;
  annotation (Documentation(info="<html>
<p>A filtered derivative, whose output is 0 at rest.</p>
<pre>
y = s K/(1 + s T) u
</pre>
<p>With <code>T = 0</code> the output is 0, which is how a zero time constant removes a rate
feedback.</p>
</html>"));
end Washout;
