within GridHarness.Renewables;
block FixedWindPower "No aerodynamics: the wind's power stays as it starts. A model of them extends this"
  extends Interfaces.Control;
  Interfaces.Signal pitch "Pitch of the blades, in degrees";
  Interfaces.Signal pm0 "Power that the wind gives at the start";
  output Units.PerUnit pm = pm0 "Power that the wind gives";
  output Real pitch0 = 0 "Pitch at the start, in degrees";
  annotation (Documentation(info="<html>
<p>What fills the slot <code>aerodynamics</code> of a <code>WindPlant</code> if no model is
declared. Such a model extends it, and gives its outputs other equations.</p>
<pre>
pm = pm0,  pitch0 = 0
</pre>
</html>"));
end FixedWindPower;
