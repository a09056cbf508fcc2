within GridHarness.Interfaces;
partial block PlantControl "Sets the orders of a generic converter's electrical control"
  extends Control;
  Signal vr "Voltage of the regulated bus, real part";
  Signal vi "Voltage of the regulated bus, imaginary part";
  Signal ir "Current in the monitored branch, real part";
  Signal ii "Current in the monitored branch, imaginary part";
  Signal p "Active power in that branch";
  Signal q "Reactive power in that branch";
  Signal p_ref "Change of the active power set-point since the start";
  Signal q_ref "Change of the reactive power or voltage set-point since the start";
  Signal p_order0 "p_order that holds the power flow";
  Signal q_order0 "q_order that holds the power flow";
  output Units.PerUnit p_order "Active power order";
  output Units.PerUnit q_order "Reactive power or voltage order";
  annotation (Documentation(info="<html>
<p>The base of what fills the slot <code>plant</code> of <code>Renewables.REGCA1</code>. A block
that extends it measures one bus and one branch, and gives the orders <code>p_order</code> and
<code>q_order</code> to the electrical control. At the start they must equal <code>p_order0</code>
and <code>q_order0</code>. All signals are per unit on the plant's rating.</p>
</html>"));
end PlantControl;
