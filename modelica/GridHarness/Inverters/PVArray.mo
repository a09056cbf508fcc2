within GridHarness.Inverters;
block PVArray "Single-diode modules at 25 degC, behind a lossless boost converter that tracks their peak"
  extends Interfaces.Control;
  parameter Units.Rating rating "Power base";
  parameter Real series = 15 "Modules in series";
  parameter Real parallel = 190 "Strings in parallel";
  parameter Real cells = 83 "Cells in a module";
  parameter Units.Voltage V_oc = 51.9 "Open-circuit voltage of a module at 1000 W/m2";
  parameter Units.Current I_sc = 8.68 "Its short-circuit current";
  parameter Units.Resistance R_series = 0.36 "Its series resistance";
  parameter Real ideality = 1 "Ideality factor of its diodes";
  parameter Units.Voltage V_min = V_oc/2 "Lowest voltage to which the tracker takes them";
  parameter Real slew(unit="V/s") = 50 "Highest rate at which it moves them";

  input Units.Irradiance irradiance "Sunlight on the modules";
  output Units.PerUnit p "Power delivered";
  Units.Voltage junction(start=0.85*V_oc) "Voltage over a module's diodes";
  Units.Current i = light - I_dark*(exp(junction/V_thermal) - 1) "Current of a module";
  Units.Voltage v = junction - R_series*i "Voltage of a module";

protected
  parameter Units.Voltage V_thermal = 0.025693*ideality*cells "Thermal voltage of a module";
  parameter Units.Current I_dark = I_sc/(exp(V_oc/V_thermal) - 1) "Saturation current";
  Units.Current light = I_sc*max(irradiance, 0)/1000 "Photocurrent";
  Units.Current fall = v/(R_series + V_thermal/I_dark*exp(-junction/V_thermal)) "-v di/dv";

initial equation
  // The peak, where i = fall, solved for the exponent.
  junction = max(V_min, V_thermal*log((light/I_dark + 1)/(1 + max(v - R_series*max(i, 0), 0)/V_thermal)));

equation
  // Incremental conductance: dp/dv is i - fall, here scaled to lie between -1 and 1.
  der(junction) = Blocks.nonWindup(junction, slew*(i - fall)/(abs(i) + fall), V_min, 2*V_oc);
  p = series*parallel*v*max(i, 0)/(1e6*rating);
  annotation (Documentation(info="<html>
<p>Equal PV modules, whose voltage a tracker moves to the peak of their power. For one module, with
the voltage <code>junction</code> over its diodes:</p>
<pre>
i             = I_sc irradiance/1000 - I_dark (exp(junction/V_thermal) - 1)
v             = junction - R_series i
fall          = -v di/dv
der(junction) = slew (i - fall)/(|i| + fall), within V_min and 2 V_oc
</pre>
<p><code>i - fall</code> is the slope of the power over the voltage, so this is the method of
incremental conductance, in continuous time. The array starts at its peak. It has no shunt
resistance, its temperature is fixed, and it is never curtailed.</p>
<p><code>PV</code> names the source of the modules' data.</p>
</html>"));
end PVArray;
