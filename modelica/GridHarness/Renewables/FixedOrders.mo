within GridHarness.Renewables;
block FixedOrders "No plant control: the set-points are the orders"
  extends Interfaces.PlantControl;
equation
  p_order = p_order0 + p_ref;
  q_order = q_order0 + q_ref;
  annotation (Documentation(info="<html>
<p>What fills the slot <code>plant</code> of <code>REGCA1</code> if no control is declared. The
orders stay as they start, but for the plant's inputs.</p>
<pre>
p_order = p_order0 + p_ref,  q_order = q_order0 + q_ref
</pre>
</html>"));
end FixedOrders;
