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
  annotation (Documentation(info="<html>
<p>A thyristor bridge with the regulator of SEXS, and a crowbar that takes a negative field
current.</p>
<pre>
E   = K/(1 + s TE) (1 + s TA_TB TB)/(1 + s TB) error
EFD = VT E if CSWITCH = 0, and E if CSWITCH = 1
EFD = -rc_rfd IFD instead, while IFD &lt; 0 and if rc_rfd &gt; 0
</pre>
<p>E has the non-windup limits EMIN and EMAX. <code>Regulated</code> defines the voltage error. Its
transducer TR is not in PSS/E's record, and is 0 unless it is set. The crowbar takes over across
0.001 pu of field current, and not at once, so that it does not chatter.</p>
<p>Source: PSS/E's SCRX.</p>
</html>"));
end SCRX;
