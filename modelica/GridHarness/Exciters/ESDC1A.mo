within GridHarness.Exciters;
block ESDC1A "IEEE type DC1A of 1992: DC1 with a field voltage that cannot reverse"
  extends Compensated(final efd_min=0);
equation
  supply = 1;
  annotation (Documentation(info="<html>
<p>A DC exciter whose regulator has fixed limits, and whose field voltage stops at 0.</p>
<pre>
VR = KA/(1 + s TA) (1 + s TC)/(1 + s TB) (error - s KF/(1 + s TF1) EFD)
TE dEFD/dt = VR - (KE + SE(EFD)) EFD, with EFD &gt;= 0
</pre>
<p>VR has the non-windup limits VRMIN and VRMAX. <code>Regulated</code> defines the voltage error.
<code>Rotating</code> defines the saturation SE, and says what <code>KE = 0</code> and
<code>VRMAX = 0</code> mean. There is no input for an underexcitation limiter.</p>
<p>Source: type DC1A of IEEE Std 421.5-1992, as PSS/E's ESDC1A.</p>
</html>"));
end ESDC1A;
