within GridHarness.Exciters;
block IEEET1 "IEEE type 1 of 1968: a DC exciter with rate feedback from the field voltage"
  extends Rotating;
  parameter Units.Time TF = 0 "Rate feedback time constant";
  Blocks.Washout feedback(K=KF, T=TF, u=efd);
initial equation
  error0 = vr0/KA;
equation
  drive = error - feedback.y;
  supply = 1;
  annotation (Documentation(info="<html>
<p>A DC exciter, stabilized by the rate of its field voltage.</p>
<pre>
VR = KA/(1 + s TA) (error - s KF/(1 + s TF) EFD)
TE dEFD/dt = VR - (KE + SE(EFD)) EFD
</pre>
<p>VR has the non-windup limits VRMIN and VRMAX. <code>Regulated</code> defines the voltage error.
<code>Rotating</code> defines the saturation SE, and says what <code>KE = 0</code> and
<code>VRMAX = 0</code> mean. <code>TF = 0</code> removes the rate feedback, and the record's field
Switch is not used.</p>
<p>Source: the IEEE's excitation system of type 1 (1968), as PSS/E's IEEET1.</p>
</html>"));
end IEEET1;
