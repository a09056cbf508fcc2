within GridHarness.Interfaces;
partial model Injection "A device between one bus and ground"
  Pin pin annotation (Placement(transformation(extent={{-10,90},{10,110}})));
protected
  Units.PerUnit v = sqrt(pin.vr^2 + pin.vi^2) "Voltage magnitude";
  annotation (
    Icon(graphics={
      Line(points={{0,100},{0,50}}),
      Text(extent={{-150,-110},{150,-70}}, textString="%name")}),
    Documentation(info="<html>
<p>The base of a device with one pin. The pin's current flows into the device, and <code>v</code> is
the magnitude of the pin's voltage.</p>
</html>"));
end Injection;
