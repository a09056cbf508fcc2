within GridHarness.Stabilizers;
block IEEEST "A filter, two lead-lags and a washout, on one input"
  extends Interfaces.Stabilizer;
  parameter Integer ICS = 1 "Input, as the code of Input";
  parameter Units.Time A1 = 0 "First filter denominator, coefficient of s";
  parameter Units.TimeSquared A2 = 0 "First filter denominator, coefficient of s^2";
  parameter Units.Time A3 = 0 "Second filter denominator, coefficient of s";
  parameter Units.TimeSquared A4 = 0 "Second filter denominator, coefficient of s^2";
  parameter Units.Time A5 = 0 "Filter numerator, coefficient of s";
  parameter Units.TimeSquared A6 = 0 "Filter numerator, coefficient of s^2";
  parameter Units.Time T1 = 0 "First lead time constant";
  parameter Units.Time T2 = 0 "First lag time constant";
  parameter Units.Time T3 = 0 "Second lead time constant";
  parameter Units.Time T4 = 0 "Second lag time constant";
  parameter Units.Time T5 "Washout numerator; 0 makes the washout a plain lag";
  parameter Units.Time T6 "Washout time constant";
  parameter Units.PerUnit KS "Gain";
  parameter Units.PerUnit LSMAX "Highest output";
  parameter Units.PerUnit LSMIN "Lowest output";
  parameter Units.PerUnit VCU = 0 "Above this terminal voltage the output is cut; 0 for never";
  parameter Units.PerUnit VCL = 0 "Below this terminal voltage the output is cut";
  Input signal(code=ICS, slip=slip, pe=pe, pm=pm, v=v, vr=vr, vi=vi);
  Blocks.TransferFunction filter(
    b1=A5, b2=A6, a1=A1 + A3, a2=A2 + A4 + A1*A3, a3=A1*A4 + A2*A3, a4=A2*A4, u=signal.y);
  Blocks.LeadLag first(T_lead=T1, T_lag=T2, u=filter.y);
  Blocks.LeadLag second(T_lead=T3, T_lag=T4, u=first.y);
  Blocks.HighPass washout(K=T5, T=T6, u=second.y);
equation
  vs = noEvent(if v < VCL or v > VCU and VCU > 0 then 0 else Blocks.limit(KS*washout.y, LSMIN, LSMAX));
  annotation (Documentation(info="<html>
<p>A stabilizer with one input, which ICS chooses as <code>Input</code> describes.</p>
<pre>
x  = (1 + A5 s + A6 s^2)/((1 + A1 s + A2 s^2) (1 + A3 s + A4 s^2)) input
vs = KS s T5/(1 + s T6) (1 + s T1)/(1 + s T2) (1 + s T3)/(1 + s T4) x, clamped to LSMIN and LSMAX
</pre>
<p>The output is 0 while the terminal voltage is below VCL or above VCU, and a zero switches that
side off. <code>T5 = 0</code> makes the washout a plain lag, and <code>T6 = 0</code> bypasses it.
The filter's numerator acts as long as either denominator does; ANDES leaves out A5 and A6 if
<code>A4 = 0</code>.</p>
<p>Source: PSS/E's IEEEST.</p>
</html>"));
end IEEEST;
