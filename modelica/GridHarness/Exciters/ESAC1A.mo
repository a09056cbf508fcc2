within GridHarness.Exciters;
block ESAC1A "IEEE type AC1A of 1992: AC1 with limits on the amplifier and on its output"
  extends RateStabilized;
  parameter Units.PerUnit VAMAX = 99 "Highest amplifier output";
  parameter Units.PerUnit VAMIN = -99 "Lowest amplifier output";
  Blocks.LimitedLag regulator(K=KA, T=TA, lower=VAMIN, upper=VAMAX, u=compensator.y, y(nominal=10));
  Blocks.Limiter ceiling(lower=VRMIN, upper=VRMAX, u=regulator.y);
initial equation
  error0 = vfe0/KA;
equation
  vr = ceiling.y;
  annotation (Documentation(info="<html>
<p>An alternator that feeds the field through diodes, stabilized by the rate of its own field
current VFE. <code>Regulated</code> defines the voltage error.</p>
<pre>
VA = KA/(1 + s TA) (1 + s TC)/(1 + s TB) (error - s KF/(1 + s TF) VFE)
VR = VA, clamped to VRMIN and VRMAX
</pre>
<p>VA has the non-windup limits VAMIN and VAMAX. VR drives an <code>Alternator</code>.</p>
<p>Source: IEEE Std 421.5-1992, known through the manual of PowerSimulationsDynamics.jl.</p>
</html>"));
end ESAC1A;
