within GridHarness.Renewables;
block REECB1 "The electrical control of a solar plant"
  extends Electrical;
equation
  injection = support;
  ip_max = ip_room;
  iq_max = iq_room;
  annotation (Documentation(info="<html>
<p>The electrical control of a generic solar plant. <code>Electrical</code> has its active and
reactive controls, to which this model adds:</p>
<pre>
injection = support
PQFLAG = 0:  iq_max = Imax,  ip_max = sqrt(Imax^2 - iq^2)
PQFLAG = 1:  ip_max = Imax,  iq_max = sqrt(Imax^2 - ip^2)
</pre>
<p>The injection always acts, and not only in a voltage dip.</p>
<p>Source: WECC's REEC_B, with the fields of PSS/E's REECB1.</p>
</html>"));
end REECB1;
