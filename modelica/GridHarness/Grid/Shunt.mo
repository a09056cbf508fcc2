within GridHarness.Grid;
model Shunt "A fixed admittance to ground"
  extends Interfaces.Injection;
  parameter Units.PerUnit G = 0 "Conductance";
  parameter Units.PerUnit B = 0 "Susceptance; positive for a capacitor";
equation
  pin.ir = G*pin.vr - B*pin.vi;
  pin.ii = G*pin.vi + B*pin.vr;
  annotation (
    Icon(graphics={
      Line(points={{-40,50},{40,50}}),
      Line(points={{-40,25},{40,25}}),
      Line(points={{0,25},{0,-30}}),
      Line(points={{-20,-30},{20,-30}})}),
    Documentation(info="<html>
<p>A capacitor, a reactor or a resistor to ground. It has no breaker and no control.</p>
<pre>
I = (G + j B) V
</pre>
<p>At 1 pu of voltage it draws the active power G, and delivers the reactive power B.</p>
<p>Source: the fixed shunt of the textbooks.</p>
</html>"));
end Shunt;
