within GridHarness.Exciters;
block IEEEX1 "IEEE type DC1 of 1981: a DC exciter whose regulator has a firm supply"
  extends Compensated;
equation
  supply = 1;
  annotation (Documentation(info="<html>
<p>A DC exciter whose regulator has a supply of its own, and so fixed limits.</p>
<pre>
VR = KA/(1 + s TA) (1 + s TC)/(1 + s TB) (error - s KF/(1 + s TF1) EFD)
TE dEFD/dt = VR - (KE + SE(EFD)) EFD
</pre>
<p>VR has the non-windup limits VRMIN and VRMAX, which ANDES scales by the terminal voltage. The
field voltage can reverse. <code>Regulated</code> defines the voltage error. <code>Rotating</code>
defines the saturation SE, and says what <code>KE = 0</code> and <code>VRMAX = 0</code> mean.</p>
<p>Source: type DC1 of the IEEE Committee Report, <i>Excitation System Models for Power System
Stability Studies</i>, 1981, as PSS/E's IEEEX1.</p>
</html>"));
end IEEEX1;
