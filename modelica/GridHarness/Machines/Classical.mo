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
end Classical;
