within GridHarness.Stabilizers;
block PSS2B "The dual-input stabilizer of 2005: PSS2A with limits on its inputs, and a third lead-lag"
  extends DualInput(
    washout1(u=Blocks.limit(signal1.y, VS1MIN, VS1MAX)),
    washout3(u=Blocks.limit(signal2.y, VS2MIN, VS2MAX)));
  parameter Units.Time T10 = 0 "Third lead time constant";
  parameter Units.Time T11 = 0 "Third lag time constant";
  parameter Units.PerUnit VS1MAX = 999 "Highest first input";
  parameter Units.PerUnit VS1MIN = -999 "Lowest first input";
  parameter Units.PerUnit VS2MAX = 999 "Highest second input";
  parameter Units.PerUnit VS2MIN = -999 "Lowest second input";
  Blocks.LeadLag third(T_lead=T10, T_lag=T11, u=second.y);
equation
  vs = Blocks.limit(third.y, VSTMIN, VSTMAX);
  annotation (Documentation(info="<html>
<p>The stabilizer <code>PSS2A</code>, with limits on its two inputs and a third lead-lag.</p>
<pre>
first input  = the signal of ICS1, clamped to VS1MIN and VS1MAX
second input = the signal of ICS2, clamped to VS2MIN and VS2MAX
vs           = (1 + s T10)/(1 + s T11) second, clamped to VSTMIN and VSTMAX
</pre>
<p><code>DualInput</code> has the equations from the inputs to <code>second</code>. The limits of an
input are on the signal itself, so those of a power or a voltage enclose its whole value, and not
its change.</p>
<p>Source: type PSS2B of IEEE Std 421.5-2005, known through PowerSimulationsDynamics.jl.</p>
</html>"));
end PSS2B;
