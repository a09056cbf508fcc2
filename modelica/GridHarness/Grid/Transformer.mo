within GridHarness.Grid;
model Transformer "An ideal transformer at the from end, in series with an impedance"
  extends Interfaces.Branch;
  parameter Units.PerUnit ratio = 1 "Voltage at the from end over that behind the ideal transformer";
  parameter Units.Angle shift = 0 "Lead of the from end";
  parameter Units.PerUnit G = 0 "Magnetizing conductance, at the from end";
  parameter Units.PerUnit B = 0 "Magnetizing susceptance, at the from end";
protected
  parameter Units.PerUnit kr = cos(shift)/ratio "Inverse of the complex ratio, real part";
  parameter Units.PerUnit ki = -sin(shift)/ratio "Inverse of the complex ratio, imaginary part";
  Units.PerUnit ur = kr*from.vr - ki*from.vi - to.vr "Voltage over the impedance, real part";
  Units.PerUnit ui = kr*from.vi + ki*from.vr - to.vi "Voltage over the impedance, imaginary part";
  Units.PerUnit ir = g*ur - b*ui "Series current, real part";
  Units.PerUnit ii = g*ui + b*ur "Series current, imaginary part";
  Units.PerUnit g_from = closed*G + leak "Conductance to ground at the from end";
equation
  from.ir = g_from*from.vr + closed*(kr*ir + ki*ii - B*from.vi);
  from.ii = g_from*from.vi + closed*(kr*ii - ki*ir + B*from.vr);
  to.ir = -closed*ir + leak*to.vr;
  to.ii = -closed*ii + leak*to.vi;
  annotation (
    Icon(graphics={
      Line(points={{-100,0},{-50,0}}),
      Ellipse(extent={{-50,-30},{10,30}}),
      Ellipse(extent={{-10,-30},{50,30}}),
      Line(points={{50,0},{100,0}})}),
    Documentation(info="<html>
<p>A two-winding transformer with a fixed ratio and phase shift at its from end. The currents flow
into the transformer.</p>
<pre>
N      = ratio exp(j shift)
I      = (V_from/N - V_to)/(R + j X)
I_from = I/conj(N) + (G + j B) V_from
I_to   = -I
</pre>
<p>There is no tap changer and no saturation. <code>open</code> disconnects both ends.</p>
<p>Source: the textbooks' transformer with an off-nominal, complex ratio.</p>
</html>"));
end Transformer;
