within GridHarness.Renewables;
block FixedPitch "No pitch control: the blades stay as they start. A pitch control extends this"
  extends Interfaces.Control;
  Interfaces.Signal speed_error "The turbine's speed less its reference";
  Interfaces.Signal power_error "The electrical control's power order less the plant's";
  Interfaces.Signal pitch0 "Pitch at the start, in degrees";
  output Real angle = pitch0 "Pitch of the blades, in degrees";
  annotation (Documentation(info="<html>
<p>What fills the slot <code>pitch</code> of a <code>WindPlant</code> if no control is declared. A
pitch control extends it, and gives <code>angle</code> another equation.</p>
<pre>
angle = pitch0
</pre>
</html>"));
end FixedPitch;
