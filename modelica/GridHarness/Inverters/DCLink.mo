within GridHarness.Inverters;
block DCLink "A capacitor with a braking chopper, per unit on the converter's rating"
  extends Interfaces.Control;
  parameter Units.Rating rating "Power base";
  parameter Units.Voltage V_base "Voltage base";
  parameter Units.Capacitance C = 0.05 "Capacitance";
  parameter Units.PerUnit V_chopper "Voltage above which the chopper conducts";
  parameter Units.PerUnit K_chopper = 20 "Its power per voltage above that";
  input Units.PerUnit p_net "Power that flows in, less what the converter takes";
  input Units.PerUnit v_start "Voltage at the start";
  output Units.PerUnit v(start=1) "Voltage";
  output Units.PerUnit loss = K_chopper*max(v - V_chopper, 0) "Power in the chopper";
  output Units.Time energy = capacity*v^2/2 "Energy in the capacitor";
protected
  parameter Units.Time capacity = C*V_base^2/(1e6*rating) "Capacitance, per unit";
initial equation
  v = v_start;
equation
  der(v) = (p_net - loss)/(capacity*max(v, 0.1));
  annotation (Documentation(info="<html>
<p>The capacitor between a DC source and its inverter. A chopper burns power when the voltage is
high.</p>
<pre>
capacity v der(v) = p_net - K_chopper max(v - V_chopper, 0)
</pre>
<p><code>capacity</code> is C in per-unit seconds. The factor v is taken as at least 0.1, which
keeps the rate finite if the link is drained.</p>
<p><code>BESS</code> and <code>PV</code> use it, and name their source.</p>
</html>"));
end DCLink;
