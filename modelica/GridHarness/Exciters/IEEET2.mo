within GridHarness.Exciters;
block IEEET2 "IEEE type 2 of 1968: a rotating exciter with rate feedback from the regulator"
  extends Rotating;
  parameter Units.Time TF1 = 0 "Rate feedback time constant";
  parameter Units.Time TF2 = 0 "Second time constant of the rate feedback";
  Blocks.Lag feedbackLag(T=if TF1 > 0 then TF2 else 0, u=regulator.y, y(nominal=10));
  Blocks.Washout feedback(K=KF, T=if TF1 > 0 then TF1 else TF2, u=feedbackLag.y);
initial equation
  error0 = vr0/KA;
equation
  drive = error - feedback.y;
  supply = 1;
  annotation (Documentation(info="<html>
<p>A rotating exciter, stabilized by the rate of its regulator's output.</p>
<pre>
VR = KA/(1 + s TA) (error - s KF/((1 + s TF1) (1 + s TF2)) VR)
TE dEFD/dt = VR - (KE + SE(EFD)) EFD
</pre>
<p>VR has the non-windup limits VRMIN and VRMAX. <code>Regulated</code> defines the voltage error.
<code>Rotating</code> defines the saturation SE, and says what <code>KE = 0</code> and
<code>VRMAX = 0</code> mean. The rate feedback is removed only if TF1 and TF2 are both 0.</p>
<p>Source: the IEEE's excitation system of type 2 (1968), as PSS/E's IEEET2.</p>
</html>"));
end IEEET2;
