within GridHarness.Blocks;
block BusFrequency "Frequency deviation of a voltage phasor, through a first-order filter"
  extends Interfaces.Control;
  outer System system;
  parameter Units.Time T = 0.02 "Filter time constant; 0 switches the block off";
  input Units.PerUnit vr "Voltage, real part";
  input Units.PerUnit vi "Voltage, imaginary part";
  output Units.PerUnit y "Frequency minus nominal frequency";
protected
  Units.Angle phase "Filtered phase, which never wraps";
initial equation
  if T > 0 then
    phase = atan2(vi, vr);
  end if;
equation
  if T > 0 then
    y = atan2(vi*cos(phase) - vr*sin(phase), vr*cos(phase) + vi*sin(phase))/(T*system.omega);
    der(phase) = system.omega*y;
  else
    y = 0;
    phase = 0;
  end if;
  annotation (Documentation(info="<html>
<p>The frequency deviation of a bus, in per unit, as the filtered rate of its voltage's phase.</p>
<pre>
y = s/(omega (1 + s T)) arg(vr + j vi)
</pre>
<p>The state is the filtered phase, and only its distance from the voltage's phase is used, so
nothing jumps when that phase wraps. With <code>T = 0</code> the output is 0.</p>
</html>"));
end BusFrequency;
