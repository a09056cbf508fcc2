within GridHarness.Stabilizers;
block None "No stabilizer"
  extends Interfaces.Stabilizer;
equation
  vs = 0;
  annotation (Documentation(info="<html>
<p>What a machine has if no stabilizer is declared.</p>
<pre>
vs = 0
</pre>
</html>"));
end None;
