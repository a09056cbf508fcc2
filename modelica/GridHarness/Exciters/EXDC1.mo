within GridHarness.Exciters;
block EXDC1 "IEEE type DC1 of 1981: IEEEX1 under the name that GridPACK's files give it"
  extends IEEEX1;
  annotation (Documentation(info="<html>
<p>A DC exciter with the equations of <code>IEEEX1</code>. <code>Regulated</code> defines the
voltage error. <code>Rotating</code> defines the saturation SE, and says what <code>KE = 0</code>
and <code>VRMAX = 0</code> mean.</p>
<pre>
VR = KA/(1 + s TA) (1 + s TC)/(1 + s TB) (error - s KF/(1 + s TF1) EFD)
TE dEFD/dt = VR - (KE + SE(EFD)) EFD
</pre>
<p>VR has the non-windup limits VRMIN and VRMAX. The speed does not multiply the field voltage.</p>
<p>Source: IEEE Committee Report, Excitation System Models for Power System Stability Studies, 1981,
known through the model of GridPACK.</p>
</html>"));
end EXDC1;
