within GridHarness.Blocks;
partial block Limited "A block whose output has limits, inside which it must start"
  extends SISO;
  input Units.PerUnit lower "Lower limit";
  input Units.PerUnit upper "Upper limit";
protected
  parameter Units.PerUnit y0(fixed=false) "Output at the start, before the limits";
initial equation
  assert(y0 >= lower - 1e-9, "the power flow puts it below its lower limit");
  assert(y0 <= upper + 1e-9, "the power flow puts it above its upper limit");
end Limited;
