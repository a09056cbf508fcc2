within GridHarness.Exciters;
block SEXS "The simplified excitation system"
  extends Simple;
initial equation
  error0 = efd0/K;
equation
  efd = regulator.y;
  annotation (Documentation(info="<html>
<p>A generic exciter, for a machine whose real one is not known. The lead-lag lowers the gain in
transients.</p>
<pre>
EFD = K/(1 + s TE) (1 + s TA_TB TB)/(1 + s TB) error
</pre>
<p>EFD has the non-windup limits EMIN and EMAX. <code>Regulated</code> defines the voltage error.
Its transducer TR is not in PSS/E's record, and is 0 unless it is set.</p>
<p>Source: PSS/E's SEXS.</p>
</html>"));
end SEXS;
