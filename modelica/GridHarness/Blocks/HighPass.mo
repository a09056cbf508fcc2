within GridHarness.Blocks;
block HighPass "A stabilizer's washout, sK/(1 + sT); K = 0 makes it a plain lag, and T = 0 bypasses it"
  extends SISO;
  parameter Units.Time K "Gain";
  parameter Units.Time T "Time constant";
protected
  Lag lag(T=T, u=u);
equation
  y = if K > 0 and T > 0 then K/T*(u - lag.y) else lag.y;
  annotation (Documentation(info="<html>
<p>A washout with the special cases that the data of stabilizers use.</p>
<pre>
y = s K/(1 + s T) u
</pre>
<p>With <code>K = 0</code> it is the lag <code>1/(1 + s T)</code>, and with <code>T = 0</code> the
output is the input. <code>Washout</code> gives 0 in both cases.</p>
</html>"));
end HighPass;
