within GridHarness.Blocks;
block Delay "A transport delay, as its Pade approximation of second order"
  extends TransferFunction(final b1=-T/2, final b2=T^2/12, final a1=T/2, final a2=T^2/12, final a3=0, final a4=0);
  parameter Units.Time T "Delay";
  annotation (Documentation(info="<html>
<p>Stands for the delay <code>exp(-s T)</code>, with two states and no stored history.</p>
<pre>
y = (1 - s T/2 + (s T)^2/12)/(1 + s T/2 + (s T)^2/12) u
</pre>
<p>The gain is 1 at every frequency. The phase is within 0.1 degree of the delay's up to
<code>1/T</code> rad/s, and within 2 degrees up to twice that.</p>
</html>"));
end Delay;
