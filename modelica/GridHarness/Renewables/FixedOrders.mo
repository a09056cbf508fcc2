within GridHarness.Renewables;
block FixedOrders "No plant control: the set-points are the orders"
  extends Interfaces.PlantControl;
equation
  p_order = p_order0 + p_ref;
  q_order = q_order0 + q_ref;
end FixedOrders;
