within GridHarness.Interfaces;
partial model PlantBreakers "The breaker inputs of the plants of Networks.KundurInverters"
  // An FMU lists a model's own inputs before those that it inherits, and breakers come last.
  input Units.PerUnit plant1_open, plant2_open, plant3_open, plant4_open;
  annotation (Documentation(info="<html>
<p>Declares the inputs that open the four plants of <code>Networks.KundurInverters</code>. They are
inherited, and not declared there, so that they come last among the inputs of its FMU.</p>
</html>"));
end PlantBreakers;
