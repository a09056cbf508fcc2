within GridHarness.Exciters;
block EXDC2 "IEEE type DC2 of 1981: a DC exciter whose regulator is fed from the terminals"
  extends Compensated;
equation
  supply = v;
  annotation (Documentation(info="<html>
<p>A DC exciter whose regulator is fed from the terminals, so that its limits follow the terminal
voltage VT.</p>
<pre>
VR = KA/(1 + s TA) (1 + s TC)/(1 + s TB) (error - s KF/(1 + s TF1) EFD)
TE dEFD/dt = VR - (KE + SE(EFD)) EFD
</pre>
<p>VR has the non-windup limits VT VRMIN and VT VRMAX. The field voltage can reverse. ANDES has
fixed limits, and multiplies the output by the speed. <code>Regulated</code> defines the voltage
error. <code>Rotating</code> defines the saturation SE, and says what <code>KE = 0</code> and
<code>VRMAX = 0</code> mean.</p>
<p>Source: type DC2 of the IEEE Committee Report, <i>Excitation System Models for Power System
Stability Studies</i>, 1981, as PSS/E's EXDC2.</p>
</html>"));
end EXDC2;
