within GridHarness.Inverters;
block Following "Grid-following control: the currents that give two powers, in the frame of a PLL"
  extends Interfaces.Control;
  parameter Units.PerUnit KP_pll = 0.12 "Proportional gain of the PLL";
  parameter Units.Rate KI_pll = 2.5 "Its integral gain";
  parameter Units.Time T_pll = 0.002 "Its filter time constant";
  parameter Units.Time T_voltage = 0.02 "Time constant of the voltage's measurement";
  parameter Units.PerUnit V_low = 0.7 "Below this voltage the currents fall with it";
  parameter Units.PerUnit V_high = 1.3 "Above this they fall too, to zero at 0.2 more";
  input Units.PerUnit vr "Voltage, real part";
  input Units.PerUnit vi "Voltage, imaginary part";
  input Units.PerUnit p_order "Active power to deliver";
  input Units.PerUnit q_order "Reactive power to deliver";
  output Units.PerUnit id "Current order, d axis";
  output Units.PerUnit iq "Current order, q axis";
  Converters.PLL pll(KP=KP_pll, KI=KI_pll, T=T_pll, vr=vr, vi=vi);
  Blocks.Lag voltage(T=T_voltage, u=v);
protected
  Units.PerUnit v = sqrt(vr^2 + vi^2) "Voltage magnitude";
  // In a fault the PLL would lock onto the drop of its own active current, and run away. Cut off
  // from the grid, the converter would drive its filter far past what its DC voltage allows.
  Units.PerUnit per_power = voltage.y/max(voltage.y, V_low)^2*(1 - Blocks.ramp(v, V_high, V_high + 0.2))
    "Current per power";
equation
  id = p_order*per_power;
  iq = -q_order*per_power;
  annotation (Documentation(info="<html>
<p>Grid-following control. A PLL finds the voltage's phase, and the power orders become currents in
its frame.</p>
<pre>
vm = |V|/(1 + s T_voltage)
id =  p_order vm/max(vm, V_low)^2
iq = -q_order vm/max(vm, V_low)^2
</pre>
<p>So the currents are the powers over the voltage, and below V_low they fall with the voltage. They
also fall to zero as |V| rises from V_high to 0.2 pu above it. There is no protection, so the
control does not trip if it loses the grid.</p>
<p><code>Inverter</code> names the source.</p>
</html>"));
end Following;
