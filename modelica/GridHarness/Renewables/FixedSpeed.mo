within GridHarness.Renewables;
block FixedSpeed "No drive train: the speed stays as it starts. A drive train extends this"
  extends Interfaces.Control;
  Interfaces.Signal pm "Power that the wind gives";
  Interfaces.Signal pe "Electrical power";
  Interfaces.Signal speed0 "Speed at the start";
  output Units.PerUnit turbine = speed0 "Speed of the turbine";
  output Units.PerUnit generator = speed0 "Speed of the generator";
  output Units.PerUnit loss0 = 0 "Power that damping takes at the start";
  annotation (Documentation(info="<html>
<p>What fills the slot <code>driveTrain</code> of a <code>WindPlant</code> if none is declared. A
drive train extends it, and gives its outputs other equations.</p>
<pre>
turbine = generator = speed0
</pre>
</html>"));
end FixedSpeed;
