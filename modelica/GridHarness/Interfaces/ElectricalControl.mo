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
  annotation (Documentation(info="<html>
<p>The base of what fills the slot <code>electrical</code> of <code>Renewables.REGCA1</code>. A
block that extends it turns the orders <code>p_order</code> and <code>q_order</code> into the
current commands <code>ip</code> and <code>iq</code>. It also gives <code>p_order0</code> and
<code>q_order0</code>, the orders at which those commands are <code>ip0</code> and <code>iq0</code>,
so that the plant starts at rest. All signals are per unit on the plant's rating.</p>
</html>"));
end ElectricalControl;
