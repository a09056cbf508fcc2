within GridHarness.Exciters;
partial block Regulated "An exciter that acts on the error of the measured voltage"
  extends Interfaces.Exciter;
  parameter Units.Time TR = 0 "Voltage transducer time constant";
  Blocks.Lag transducer(T=TR, u=v);
protected
  parameter Units.PerUnit error0(fixed=false) "Error that holds the power flow";
  parameter Units.PerUnit v0(fixed=false) "Voltage at the start, less any set-point change";
  Units.PerUnit error = v0 + error0 - transducer.y + vs "Voltage error";
initial equation
  v0 = v - vs;
end Regulated;
