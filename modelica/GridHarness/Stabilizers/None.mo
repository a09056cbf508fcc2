within GridHarness.Stabilizers;
block None "No stabilizer"
  extends Interfaces.Stabilizer;
equation
  vs = 0;
end None;
