within GridHarness.Inverters;
block Forming "Grid-forming control: a voltage with droop, behind a virtual impedance"
  extends Interfaces.Control;
  outer System system;
  parameter Units.PerUnit droop = 0.05 "Fall of the frequency per active power";
  parameter Units.PerUnit voltage_droop = 0.05 "Fall of the terminal voltage per reactive power";
  parameter Units.Time T_power = 0.02 "Time constant of the powers' measurement";
  parameter Units.Rate KI = 10 "Integral gain of the voltage control";
  parameter Units.PerUnit R_virtual = 0.05 "Virtual resistance";
  parameter Units.PerUnit X_virtual = 0.15 "Virtual reactance";
  parameter Units.PerUnit E_min = 0.7 "Lowest internal voltage";
  parameter Units.PerUnit E_max = 1.3 "Highest internal voltage";
  parameter Units.PerUnit V_hold = 0.5 "Below this terminal voltage the internal one is held";
  parameter Units.PerUnit V_free = 0.8 "Above this it moves freely";
  parameter Units.Time T_track = 0.02 "Time constant with which it tracks while it is not in charge";

  input Units.PerUnit in_charge "1 while the converter follows this control";
  input Units.PerUnit grid_slip "Measured frequency minus nominal frequency";
  input Units.PerUnit vr "Voltage, real part";
  input Units.PerUnit vi "Voltage, imaginary part";
  input Units.PerUnit ir "Current, real part";
  input Units.PerUnit ii "Current, imaginary part";
  input Units.PerUnit ir_start "ir at the start";
  input Units.PerUnit ii_start "ii at the start";
  input Units.PerUnit p_set "Active power at nominal frequency";
  input Units.PerUnit q_set "Reactive power at v_set";
  input Units.PerUnit v_set "Voltage at q_set";
  output Units.Angle angle "Phase of the internal voltage, which is the d axis";
  output Units.PerUnit excess_d "Internal voltage less what holds the present current, d axis";
  output Units.PerUnit excess_q "The same on the q axis";

  Blocks.Lag active(T=T_power, u=vr*ir + vi*ii);
  Blocks.Lag reactive(T=T_power, u=vi*ir - vr*ii);
  Blocks.LimitedIntegrator magnitude(
    lower=E_min, upper=E_max, y_start=sqrt(er0^2 + ei0^2),
    u=in_charge*free*KI*(v_set + voltage_droop*(q_set - reactive.y) - v)
      - (1 - in_charge)*excess_d/T_track);

protected
  parameter Units.PerUnit er0(fixed=false, start=1) "er at the start";
  parameter Units.PerUnit ei0(fixed=false) "ei at the start";
  Units.PerUnit er = vr + R_virtual*ir - X_virtual*ii "Voltage that holds the current, real part";
  Units.PerUnit ei = vi + R_virtual*ii + X_virtual*ir "Its imaginary part";
  Units.PerUnit v = sqrt(vr^2 + vi^2) "Voltage magnitude";
  Units.PerUnit free = Blocks.ramp(v, V_hold, V_free) "0 in a fault, which must not wind anything up";

initial equation
  er0 = vr + R_virtual*ir_start - X_virtual*ii_start;
  ei0 = vi + R_virtual*ii_start + X_virtual*ir_start;
  angle = atan2(ei0, er0);

equation
  excess_d = magnitude.y - (er*cos(angle) + ei*sin(angle));
  excess_q = er*sin(angle) - ei*cos(angle);
  der(angle) = in_charge*free*system.omega*droop*(p_set - active.y)
    + (1 - in_charge)*(system.omega*grid_slip - excess_q/T_track);
  annotation (Documentation(info="<html>
<p>Grid-forming control. It sets an internal voltage of magnitude E, whose frequency falls with the
active power. With the powers p and q filtered by T_power:</p>
<pre>
der(angle) = omega droop (p_set - p)
der(E)     = KI (v_set + voltage_droop (q_set - q) - |V|), within E_min and E_max
excess     = E - (V + (R_virtual + j X_virtual) I) exp(-j angle)
</pre>
<p>The converter puts the excess voltage across its reactor, so at rest E stands behind the virtual
impedance. Both rates fade to zero as |V| falls from V_free to V_hold, so that a fault winds nothing
up. While the control is not in charge, E and the angle drive the excess to zero with the time
constant T_track.</p>
<p><code>Inverter</code> names the source, and says how this control departs from it.</p>
</html>"));
end Forming;
