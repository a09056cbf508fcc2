within GridHarness.Grid;
model Line "A transmission line as a pi section"
  extends Interfaces.Branch;
  parameter Units.PerUnit B = 0 "Total charging susceptance";
  parameter Units.PerUnit G_from = 0 "Conductance of a shunt that is switched with the from end";
  parameter Units.PerUnit B_from = 0 "Susceptance of that shunt";
  parameter Units.PerUnit G_to = 0 "Conductance of a shunt that is switched with the to end";
  parameter Units.PerUnit B_to = 0 "Susceptance of that shunt";
protected
  Units.PerUnit ir = g*(from.vr - to.vr) - b*(from.vi - to.vi) "Series current, real part";
  Units.PerUnit ii = g*(from.vi - to.vi) + b*(from.vr - to.vr) "Series current, imaginary part";
  Units.PerUnit g_from = closed*G_from + leak "Conductance to ground at the from end";
  Units.PerUnit g_to = closed*G_to + leak "The same at the to end";
equation
  from.ir = g_from*from.vr + closed*(ir - (B/2 + B_from)*from.vi);
  from.ii = g_from*from.vi + closed*(ii + (B/2 + B_from)*from.vr);
  to.ir = g_to*to.vr - closed*(ir + (B/2 + B_to)*to.vi);
  to.ii = g_to*to.vi - closed*(ii - (B/2 + B_to)*to.vr);
  annotation (
    Icon(graphics={
      Line(points={{-100,0},{-50,0}}),
      Rectangle(extent={{-50,-15},{50,15}}),
      Line(points={{50,0},{100,0}})}),
    Documentation(info="<html>
<p>A transmission line as the usual pi section, with half of its charging at each end. The currents
flow into the line.</p>
<pre>
I      = (V_from - V_to)/(R + j X)
I_from =  I + (G_from + j (B/2 + B_from)) V_from
I_to   = -I + (G_to + j (B/2 + B_to)) V_to
</pre>
<p>The line has no transients, and its impedances are those at nominal frequency. <code>open</code>
disconnects both ends, and the line's shunts with them.</p>
<p>Source: the pi section of the textbooks, with the end shunts of PSS/E's branch record.</p>
</html>"));
end Line;
