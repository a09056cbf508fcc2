within GridHarness.Machines;
model GENROE "A round rotor: GENROU with exponential saturation"
  extends GENROU(redeclare function saturationAt = Blocks.powerSaturation);
  annotation (Documentation(info="<html>
<p>A machine with a round rotor. It has the equations of <code>GENROU</code>, with another law of
saturation.</p>
<pre>
S = S10 psi^B, with psi = |ed + j eq| and B = ln(S12/S10)/ln(1.2)
</pre>
<p>PSS/E calls this law exponential. If S10 or S12 is zero there is no saturation.</p>
<p>Source: PSS/E's GENROE, known through PowerSimulationsDynamics.jl.</p>
</html>"));
end GENROE;
