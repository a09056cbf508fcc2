within GridHarness.Renewables;
block FixedCurrents "No electrical control: the orders are the currents"
  extends Interfaces.ElectricalControl;
equation
  p_order0 = ip0;
  q_order0 = iq0;
  ip = p_order;
  iq = q_order;
  annotation (Documentation(info="<html>
<p>What fills the slot <code>electrical</code> of <code>REGCA1</code> if no control is declared. The
orders are taken as currents.</p>
<pre>
ip = p_order,  iq = q_order
</pre>
</html>"));
end FixedCurrents;
