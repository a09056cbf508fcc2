within GridHarness.Converters;
block PLL "A phase-locked loop: a filter and a PI controller turn its frame onto the voltage"
  extends Interfaces.Control;
  outer System system;
  parameter Units.PerUnit KP "Frequency deviation per q-axis voltage";
  parameter Units.Rate KI "Integral gain";
  parameter Units.Time T "Filter time constant";
  input Units.PerUnit vr "Voltage, real part";
  input Units.PerUnit vi "Voltage, imaginary part";
  output Units.Angle angle "Phase of the d axis, which never wraps";
  output Units.PerUnit vd = vr*cos(angle) + vi*sin(angle) "Voltage, d axis";
  output Units.PerUnit vq = vi*cos(angle) - vr*sin(angle) "Voltage, q axis";
  output Units.PerUnit slip "Frequency minus nominal frequency";
protected
  Blocks.Lag filter(T=T, u=vq);
  Units.PerUnit integral "Integral part of the frequency deviation";
initial equation
  angle = atan2(vi, vr);
  integral = 0;
equation
  der(integral) = KI*filter.y;
  slip = KP*filter.y + integral;
  der(angle) = system.omega*slip;
  annotation (Documentation(info="<html>
<p>Tracks the phase and the frequency of a voltage, by turning its frame until the voltage has no q
component.</p>
<pre>
vd + j vq  = (vr + j vi) exp(-j angle)
slip       = (KP + KI/s) vq/(1 + s T)
der(angle) = omega slip
</pre>
<p>It starts locked. The frequency has no limit, and vq is not divided by the voltage's magnitude,
so the loop slows down in a dip.</p>
</html>"));
end PLL;
