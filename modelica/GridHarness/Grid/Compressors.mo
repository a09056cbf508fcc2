within GridHarness.Grid;
block Compressors "A group of the motors of ACMTBLU1, which stall, restart and heat up together"
  extends Interfaces.Control;
  parameter Units.PerUnit Rstall "Resistance of a stalled motor";
  parameter Units.PerUnit Xstall "Its reactance";
  parameter Units.Time Tth "Time constant of the heating";
  parameter Units.PerUnit Th1t "Temperature at which the thermal relays begin to trip";
  parameter Units.PerUnit Th2t "Temperature at which all have tripped";
  input Units.PerUnit v "Voltage across the motors";
  input Units.PerUnit g_running "Conductance of a running motor";
  input Units.PerUnit b_running "Its susceptance";
  input Real stall "1 stalls the motors, and -1 restarts them";
  output Units.PerUnit g = remaining*g_motor "Conductance of the group";
  output Units.PerUnit b = remaining*b_motor "Its susceptance";

  Blocks.Latch stalled(u=stall);
  Blocks.Lag temperature(T=Tth, u=Rstall*(g_motor^2 + b_motor^2)*v^2);
  Real remaining = 1 - Blocks.ramp(peak, Th1t, Th2t) "Share that the thermal relays leave on";
protected
  constant Units.Time quick = 1e-3 "Time constant with which the peak follows";
  Units.PerUnit g_motor = g_running + stalled.y*(Rstall/(Rstall^2 + Xstall^2) - g_running)
    "Conductance of one motor";
  Units.PerUnit b_motor = b_running + stalled.y*(-Xstall/(Rstall^2 + Xstall^2) - b_running)
    "Its susceptance";
  Units.PerUnit peak "The temperature, but once above Th1t it never falls";
initial equation
  peak = temperature.y;
  assert(peak < Th1t, "the power flow heats its motors above Th1t");
equation
  der(peak) = max(temperature.y - peak, min(peak - Th1t, 0))/quick;
  annotation (Documentation(info="<html>
<p>One of the two groups of motors in <code>ACMTBLU1</code>, whose documentation gives the source. A
latch remembers whether the group has stalled.</p>
<pre>
Y           = g_running + j b_running, or 1/(Rstall + j Xstall) once stalled
temperature = Rstall |Y v|^2/(1 + s Tth)
g + j b     = (1 - ramp(peak, Th1t, Th2t)) Y
</pre>
<p><code>peak</code> follows the temperature, but does not fall once it is above Th1t, so a thermal
trip is final.</p>
</html>"));
end Compressors;
