within GridHarness.Exciters;
block Manual "A field voltage with no regulator: constant, unless K lets the set-point move it"
  extends Interfaces.Exciter;
  parameter Units.PerUnit K = 0 "Field voltage per change of the set-point";
equation
  efd = efd0 + K*vs;
  annotation (Documentation(info="<html>
<p>What a machine has if no exciter is declared: the field voltage stays at the value that holds the
power flow.</p>
<pre>
EFD = efd0 + K vs
</pre>
<p><code>vs</code> is the stabilizer's signal plus the machine's <code>v_ref</code>. K is 0 unless
it is set.</p>
</html>"));
end Manual;
