within GridHarness.Interfaces;
partial block Control "The icon of a control block"
  annotation (
    Icon(graphics={
      Rectangle(extent={{-100,-60},{100,60}}),
      Text(extent={{-90,-30},{90,30}}, textString="%name")}),
    Documentation(info="<html>
<p>The base of the control blocks. It gives them an icon, and has no variables or equations.</p>
</html>"));
end Control;
