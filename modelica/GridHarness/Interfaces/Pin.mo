within GridHarness.Interfaces;
connector Pin "Voltage and current phasors in the frame that turns at nominal frequency"
  Units.PerUnit vr "Voltage, real part";
  Units.PerUnit vi "Voltage, imaginary part";
  flow Units.PerUnit ir "Current into the component, real part";
  flow Units.PerUnit ii "Current into the component, imaginary part";
  annotation (Icon(graphics={
    Rectangle(extent={{-100,-100},{100,100}}, fillPattern=FillPattern.Solid)}));
end Pin;
