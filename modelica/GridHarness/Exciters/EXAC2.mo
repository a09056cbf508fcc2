within GridHarness.Exciters;
block EXAC2 "IEEE type AC2 of 1981: an alternator with a fast loop and a limit on its field current"
  extends RateStabilized;
  parameter Units.PerUnit VAMAX = 99 "Highest amplifier output";
  parameter Units.PerUnit VAMIN = -99 "Lowest amplifier output";
  parameter Units.PerUnit KB = 1 "Gain of the second stage";
  parameter Units.PerUnit KL = 0 "Gain of the field current limiter; 0 leaves it out";
  parameter Units.PerUnit KH = 0 "Gain of the field current feedback";
  parameter Units.PerUnit VLR = 99 "Reference of the field current limiter";
  Blocks.LimitedLag regulator(K=KA, T=TA, lower=VAMIN, upper=VAMAX, u=compensator.y, y(nominal=10));
  Blocks.Limiter currentLimit(
    lower=-unlimited, upper=noEvent(if KL > 0 then KL*(VLR - vfe) else unlimited),
    u=regulator.y - KH*vfe);
  Blocks.Limiter ceiling(lower=VRMIN, upper=VRMAX, u=KB*currentLimit.y);
protected
  constant Units.PerUnit unlimited = 1e6 "A limit that no signal reaches";
initial equation
  error0 = (1/KB + KH)*vfe0/KA;
equation
  vr = ceiling.y;
  annotation (Documentation(info="<html>
<p>An alternator with diodes, whose own field current VFE is fed back to speed it up, and is
limited. <code>Regulated</code> defines the voltage error.</p>
<pre>
VA = KA/(1 + s TA) (1 + s TC)/(1 + s TB) (error - s KF/(1 + s TF) VFE)
VR = KB min(VA - KH VFE, KL (VLR - VFE)), clamped to VRMIN and VRMAX
</pre>
<p>VA has the non-windup limits VAMIN and VAMAX. VR drives an <code>Alternator</code>. A start at which
the field current limiter acts counts as a violated limit.</p>
<p>Source: IEEE Committee Report, Excitation System Models for Power System Stability Studies, 1981,
known through the models of ANDES and GridKit.</p>
</html>"));
end EXAC2;
