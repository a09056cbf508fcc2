within GridHarness.Renewables;
block DirectOrder "No torque control: the plant's order passes, and the speed is to be 1. A torque control extends this"
  extends Interfaces.Control;
  Interfaces.Signal pe "Electrical power";
  Interfaces.Signal speed "Speed of the generator";
  Interfaces.Signal dip "1 while the voltage is out of the electrical control's band";
  Interfaces.Signal p_plant "Active power that the plant's control orders";
  Interfaces.Signal p_order0 "p_order that holds the power flow";
  Interfaces.Signal rating "The unit's rating, in MVA";
  output Units.PerUnit p_order = p_plant "Active power order for the electrical control";
  output Units.PerUnit speed_ref = 1 "Reference of the speed";
  annotation (Documentation(info="<html>
<p>What fills the slot <code>torque</code> of a <code>WindPlant</code> if no control is declared. A
torque control extends it, and gives its outputs other equations.</p>
<pre>
p_order = p_plant,  speed_ref = 1
</pre>
</html>"));
end DirectOrder;
