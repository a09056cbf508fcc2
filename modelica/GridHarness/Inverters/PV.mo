within GridHarness.Inverters;
model PV "A PV array behind a grid-following inverter, which holds the DC voltage"
  extends Converter(rating=1, energizes=0);
  parameter Units.Irradiance irradiance = 1000 "Sunlight at the start, which sets the active power";
  parameter Units.PerUnit Q = 0 "Reactive power at the start, on the system base";
  parameter Units.Voltage V_dc = 1000 "Reference of the DC voltage";
  parameter Units.PerUnit KP_dc = 3 "Proportional gain of its control";
  parameter Units.Rate KI_dc = 45 "Its integral gain";

  input Units.Irradiance sun = 0 "Added to the irradiance";
  input Units.PerUnit q_ref = 0 "Added to Q";
  Interfaces.Measurement vdc(unit="1") "Voltage of the DC link, over V_dc";
  Units.PerUnit harvest = scale*modules.p "Power from the array, on the system base";
  Units.PerUnit loss = scale*(link.loss + filter_loss) "All losses, on the system base";
  Units.Time energy = scale*(link.energy + filter_energy) "Stored energy, on the system base";

  PVArray modules(rating=rating, irradiance=irradiance + sun);
  DCLink link(rating=rating, V_base=V_dc, V_chopper=1.1, v_start=1, p_net=modules.p - p_dc);
  // The limits close in with the AC voltage, so that a fault does not wind the integral up.
  Blocks.LimitedPID regulator(
    KP=KP_dc, KI=KI_dc, lower=-I_max*v, upper=I_max*v, y_start=pr0, u=vdc - 1);
  Following follower(vr=vr_seen, vi=vi_seen, p_order=regulator.y, q_order=q_set0 + q_ref/scale);

protected
  parameter Units.PerUnit q_set0(fixed=false) "Reactive power set-point without q_ref";

initial equation
  p_dc0 = modules.p;
  q0 = Q + q_ref;
  q_set0 = qr0 - q_ref/scale;

equation
  frame = follower.pll.angle;
  ceiling = I_max;
  id_order = follower.id;
  iq_order = follower.iq;
  vdc = link.v;
  annotation (
    Icon(graphics={Text(extent={{0,-45},{48,-10}}, textString="PV")}),
    Documentation(info="<html>
<p>A solar plant: a <code>PVArray</code> and a <code>DCLink</code> behind a <code>Converter</code>
with a <code>Following</code> control. The inverter passes on the array's power by holding the
link's voltage.</p>
<pre>
p_order = (KP_dc + KI_dc/s) (vdc - 1), within -I_max v and I_max v
q_order = its value at the start, plus the change of q_ref
</pre>
<p>In the power flow the irradiance sets the active power. What the inverter cannot deliver in a
fault goes into the link's chopper, which conducts above 1.1 pu.</p>
<p>Source: chapter 7 of F. Al Hasnain's dissertation, <i>Power System Oscillation Identification,
Classification and Control Based on Subspace Identification</i>, which gives the rating and the
modules. The gains, the modules' series resistance and the DC side are this library's own.</p>
</html>"));
end PV;
