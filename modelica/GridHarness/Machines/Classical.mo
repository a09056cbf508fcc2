within GridHarness.Machines;
model Classical "A constant voltage behind the transient reactance (GENCLS)"
  extends Interfaces.Machine(final Xds=Xpd, final Xqs=Xpd);
  parameter Units.PerUnit Xpd "Transient reactance";
initial equation
  Xq0 = Xpd;
equation
  ed = 0;
  eq = eq0;
  ifd = eq0;
end Classical;
