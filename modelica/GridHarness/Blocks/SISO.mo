within GridHarness.Blocks;
partial block SISO "One input and one output"
  extends Interfaces.Control;
  input Units.PerUnit u "Input";
  output Units.PerUnit y "Output";
end SISO;
