within GridHarness.Machines;
model Classical "A constant voltage behind the transient reactance (GENCLS)"
  // A slack solves for its voltage behind Xpd, and a guess of zero would leave the angle open.
  extends Interfaces.Machine(final Xds=Xpd, final Xqs=Xpd, eq(start=1), angle(start=phase));
  parameter Units.PerUnit Xpd "Transient reactance";
initial equation
  Xq0 = Xpd;
equation
  ed = 0;
  eq = eq0;
  ifd = eq0;
  annotation (Documentation(info="<html>
<p>The classical machine: a voltage of constant magnitude behind the transient reactance, which
turns with the rotor.</p>
<pre>
vd = -Ra id + Xpd iq
vq = eq - Ra iq - Xpd id, with eq constant
</pre>
<p><code>Interfaces.Machine</code> has the equations of the rotor and the stator. An exciter has no
effect. H must be positive, so an infinite bus is a machine with a large H and a small Xpd.</p>
<p>Source: the classical model of the textbooks, which PSS/E calls GENCLS.</p>
</html>"));
end Classical;
