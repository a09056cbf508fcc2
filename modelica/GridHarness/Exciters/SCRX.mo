within GridHarness.Exciters;
block SCRX "A thyristor bridge, fed from the terminals or from a firm source"
  extends Simple;
  parameter Units.PerUnit CSWITCH = 0 "0 if fed from the terminals, 1 if from a firm source";
  parameter Units.PerUnit rc_rfd = 0
    "Crowbar resistance over field resistance; 0 if the bridge can carry negative current";
protected
  constant Units.PerUnit band = 1e-3 "Negative current over which the crowbar takes over";
  Units.PerUnit supply = noEvent(if CSWITCH > 0.5 then 1 else v) "Voltage that feeds the bridge";
  // A sharp switch would chatter while a negative bridge voltage holds the current at zero.
  Units.PerUnit blocked = noEvent(if rc_rfd > 0 then min(max(-ifd/band, 0), 1) else 0)
    "1 while the field current flows through the crowbar";
initial equation
  error0 = efd0/(K*supply);
  assert(rc_rfd <= 0 or efd0 >= 0, "the power flow needs a negative field current");
equation
  efd = (1 - blocked)*supply*regulator.y - blocked*rc_rfd*ifd;
end SCRX;
