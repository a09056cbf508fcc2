within GridHarness.Renewables;
block FixedCurrents "No electrical control: the orders are the currents"
  extends Interfaces.ElectricalControl;
equation
  p_order0 = ip0;
  q_order0 = iq0;
  ip = p_order;
  iq = q_order;
end FixedCurrents;
