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
end ThirdOrder;
