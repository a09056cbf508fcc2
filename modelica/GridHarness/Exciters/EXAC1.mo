within GridHarness.Exciters;
block EXAC1 "IEEE type AC1 of 1981: an alternator with diodes"
  extends RateStabilized;
  Blocks.LimitedLag regulator(K=KA, T=TA, lower=VRMIN, upper=VRMAX, u=compensator.y, y(nominal=10));
initial equation
  error0 = vfe0/KA;
equation
  vr = regulator.y;
  annotation (Documentation(info="<html>
<p>An alternator that feeds the field through diodes, stabilized by the rate of its own field
current VFE. <code>Regulated</code> defines the voltage error.</p>
<pre>
VR = KA/(1 + s TA) (1 + s TC)/(1 + s TB) (error - s KF/(1 + s TF) VFE)
</pre>
<p>VR has the non-windup limits VRMIN and VRMAX, and drives an <code>Alternator</code>.</p>
<p>Source: IEEE Committee Report, Excitation System Models for Power System Stability Studies, 1981,
known through the manual of PowerSimulationsDynamics.jl.</p>
</html>"));
end EXAC1;
