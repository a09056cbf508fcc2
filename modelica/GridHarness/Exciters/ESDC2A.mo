within GridHarness.Exciters;
block ESDC2A "IEEE type DC2A of 1992: DC2 with a field voltage that cannot reverse"
  extends Compensated(final efd_min=0);
equation
  supply = v;
  annotation (Documentation(info="<html>
<p>A DC exciter whose regulator's limits follow the terminal voltage VT, and whose field voltage
stops at 0.</p>
<pre>
VR = KA/(1 + s TA) (1 + s TC)/(1 + s TB) (error - s KF/(1 + s TF1) EFD)
TE dEFD/dt = VR - (KE + SE(EFD)) EFD, with EFD &gt;= 0
</pre>
<p>VR has the non-windup limits VT VRMIN and VT VRMAX. <code>Regulated</code> defines the voltage
error. ANDES leaves its transducer out. <code>Rotating</code> defines the saturation SE, and says
what <code>KE = 0</code> and <code>VRMAX = 0</code> mean. There is no input for an underexcitation
limiter.</p>
<p>Source: type DC2A of IEEE Std 421.5-1992, as PSS/E's ESDC2A.</p>
</html>"));
end ESDC2A;
