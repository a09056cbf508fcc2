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
end BusFrequency;
