within GridHarness.Interfaces;
partial block ElectricalControl "Sets the currents of a generic converter"
  extends Control;
  Signal v "Terminal voltage magnitude";
  Signal pe "Active power";
  Signal qe "Reactive power";
  Signal p_order "Active power that the plant's control orders";
  Signal q_order "Reactive power, or voltage, that it orders";
  Signal ip0 "Active current that holds the power flow";
  Signal iq0 "Reactive current that holds the power flow";
  output Units.PerUnit p_order0 "p_order that holds the power flow";
  output Units.PerUnit q_order0 "q_order that holds the power flow";
  output Units.PerUnit ip "Active current command";
  output Units.PerUnit iq "Reactive current command; positive raises the voltage";
end ElectricalControl;
