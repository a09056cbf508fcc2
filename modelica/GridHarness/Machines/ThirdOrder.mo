within GridHarness.Machines;
model ThirdOrder "The flux-decay model: a field winding and no dampers"
  extends Interfaces.Machine(final Xds=Xpd, final Xqs=Xq);
  parameter Units.PerUnit Xd "Synchronous reactance, d axis";
  parameter Units.PerUnit Xq "Synchronous reactance, q axis";
  parameter Units.PerUnit Xpd "Transient reactance, d axis";
  parameter Units.Time Tpd0 "Open-circuit transient time constant, d axis";
initial equation
  Xq0 = Xq;
  eq = eq0;
equation
  ifd = eq + (Xd - Xpd)*id;
  der(eq) = (exciter.efd - ifd)/Tpd0;
  ed = 0;
  annotation (Documentation(info="<html>
<p>A machine with a field winding, and with no dampers or saturation. Its states are the angle, the
speed and the transient voltage <code>eq</code>.</p>
<pre>
Tpd0 der(eq) = efd - eq - (Xd - Xpd) id
vd = -Ra id + Xq iq
vq = eq - Ra iq - Xpd id
</pre>
<p><code>Interfaces.Machine</code> has the equations of the rotor and the stator. D has to stand in
for the damper windings.</p>
<p>Source: the one-axis or flux-decay model of the textbooks.</p>
</html>"));
end ThirdOrder;
