within GridHarness.Blocks;
partial block SISO "One input and one output"
  extends Interfaces.Control;
  input Units.PerUnit u "Input";
  output Units.PerUnit y "Output";
  annotation (Documentation(info="<html>
<p>The base of the blocks with one input <code>u</code> and one output <code>y</code>. The input is
given as a modifier, as in <code>Lag filter(T=0.1, u=v)</code>, and needs no connection.</p>
</html>"));
end SISO;
