within GridHarness.Machines;
model TwoAxis "A field winding and one q-axis damper, with transient saliency"
  extends Interfaces.Machine(final Xds=Xpd, final Xqs=Xpq);
  parameter Units.PerUnit Xd "Synchronous reactance, d axis";
  parameter Units.PerUnit Xq "Synchronous reactance, q axis";
  parameter Units.PerUnit Xpd "Transient reactance, d axis";
  parameter Units.PerUnit Xpq "Transient reactance, q axis";
  parameter Units.Time Tpd0 "Open-circuit transient time constant, d axis";
  parameter Units.Time Tpq0 "Open-circuit transient time constant, q axis";
initial equation
  Xq0 = Xq;
  eq = eq0;
  ed = ed0;
equation
  ifd = eq + (Xd - Xpd)*id;
  der(eq) = (exciter.efd - ifd)/Tpd0;
  der(ed) = ((Xq - Xpq)*iq - ed)/Tpq0;
  annotation (Documentation(info="<html>
<p>A machine with a field winding and one damper on the q axis, and with no saturation. Xpd and Xpq
may differ.</p>
<pre>
Tpd0 der(eq) = efd - eq - (Xd - Xpd) id
Tpq0 der(ed) = -ed + (Xq - Xpq) iq
vd = ed - Ra id + Xpq iq
vq = eq - Ra iq - Xpd id
</pre>
<p><code>Interfaces.Machine</code> has the equations of the rotor and the stator.</p>
<p>Source: model 1.1 of K. R. Padiyar, <i>Power System Dynamics: Stability and Control</i>, known
through the data and the eigenvalues of its two-area system.</p>
</html>"));
end TwoAxis;
