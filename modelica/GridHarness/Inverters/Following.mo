within GridHarness.Inverters;
block Following "Grid-following control: the currents that give two powers, in the frame of a PLL"
  extends Interfaces.Control;
  parameter Units.PerUnit KP_pll = 0.12 "Proportional gain of the PLL";
  parameter Units.Rate KI_pll = 2.5 "Its integral gain";
  parameter Units.Time T_pll = 0.002 "Its filter time constant";
  parameter Units.Time T_voltage = 0.02 "Time constant of the voltage's measurement";
  parameter Units.PerUnit V_low = 0.7 "Below this voltage the currents fall with it";
  input Units.PerUnit vr "Voltage, real part";
  input Units.PerUnit vi "Voltage, imaginary part";
  input Units.PerUnit p_order "Active power to deliver";
  input Units.PerUnit q_order "Reactive power to deliver";
  output Units.PerUnit id "Current order, d axis";
  output Units.PerUnit iq "Current order, q axis";
  Converters.PLL pll(KP=KP_pll, KI=KI_pll, T=T_pll, vr=vr, vi=vi);
  Blocks.Lag voltage(T=T_voltage, u=sqrt(vr^2 + vi^2));
equation
  // In a fault the PLL would lock onto the drop of its own active current, and run away.
  id = p_order*voltage.y/max(voltage.y, V_low)^2;
  iq = -q_order*voltage.y/max(voltage.y, V_low)^2;
end Following;
