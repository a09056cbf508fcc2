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
end TwoAxis;
