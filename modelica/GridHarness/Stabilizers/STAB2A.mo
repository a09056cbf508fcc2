within GridHarness.Stabilizers;
block STAB2A "ASEA's stabilizer on electrical power"
  extends Interfaces.Stabilizer;
  parameter Units.PerUnit K2 "Gain of each of the three washouts";
  parameter Units.Time T2 "Their time constant";
  parameter Units.PerUnit K3 "Gain of the lagging path";
  parameter Units.Time T3 "Its time constant";
  parameter Units.PerUnit K4 "Gain of the direct path";
  parameter Units.PerUnit K5 "Gain of each of the two output filters";
  parameter Units.Time T5 "Their time constant";
  parameter Units.PerUnit HLIM "Limit of the output, in both directions";
  Blocks.Washout washout1(K=K2*T2, T=T2, u=-pe);
  Blocks.Washout washout2(K=K2*T2, T=T2, u=washout1.y);
  Blocks.Washout washout3(K=K2*T2, T=T2, u=washout2.y);
  Blocks.Lag lagging(K=K3, T=T3, u=washout3.y);
  Blocks.Lag filter1(K=K5, T=T5, u=lagging.y + K4*washout3.y);
  Blocks.Lag filter2(K=K5, T=T5, u=filter1.y);
equation
  vs = Blocks.limit(filter2.y, -HLIM, HLIM);
  annotation (Documentation(info="<html>
<p>A stabilizer on the electrical power pe, with three equal washouts and two equal low-pass
filters.</p>
<pre>
x  = -(s K2 T2/(1 + s T2))^3 pe
vs = (K5/(1 + s T5))^2 (K4 + K3/(1 + s T3)) x, clamped to -HLIM and HLIM
</pre>
<p>pe is the air-gap power. With <code>T2 = 0</code> there is no output.</p>
<p>Source: PSS/E's STAB2A.</p>
</html>"));
end STAB2A;
