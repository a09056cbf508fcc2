within GridHarness.Stabilizers;
block ST2CUT "A washout and three lead-lags, on the sum of two inputs"
  extends Interfaces.Stabilizer;
  parameter Integer ICS1 = 1 "First input, as the code of Input";
  parameter Integer ICS2 = 0 "Second input, as the code of Input";
  parameter Units.PerUnit K1 "Gain of the first input";
  parameter Units.PerUnit K2 = 0 "Gain of the second input";
  parameter Units.Time T1 = 0 "Time constant of the first input";
  parameter Units.Time T2 = 0 "Time constant of the second input";
  parameter Units.Time T3 "Washout numerator; 0 makes the washout a plain lag";
  parameter Units.Time T4 "Washout time constant";
  parameter Units.Time T5 = 0 "First lead time constant";
  parameter Units.Time T6 = 0 "First lag time constant";
  parameter Units.Time T7 = 0 "Second lead time constant";
  parameter Units.Time T8 = 0 "Second lag time constant";
  parameter Units.Time T9 = 0 "Third lead time constant";
  parameter Units.Time T10 = 0 "Third lag time constant";
  parameter Units.PerUnit LSMAX "Highest output";
  parameter Units.PerUnit LSMIN "Lowest output";
  parameter Units.PerUnit VCU = 0 "A rise of the terminal voltage that cuts the output; 0 for none";
  parameter Units.PerUnit VCL = 0 "A fall that cuts it, as a negative number; 0 for none";
  Input signal1(code=ICS1, slip=slip, pe=pe, pm=pm, v=v, vr=vr, vi=vi);
  Input signal2(code=ICS2, slip=slip, pe=pe, pm=pm, v=v, vr=vr, vi=vi);
  Blocks.Lag transducer1(K=K1, T=if ICS1 > 0 then T1 else 0, u=signal1.y);
  Blocks.Lag transducer2(K=K2, T=if ICS2 > 0 then T2 else 0, u=signal2.y);
  Blocks.HighPass washout(K=T3, T=T4, u=transducer1.y + transducer2.y);
  Blocks.LeadLag first(T_lead=T5, T_lag=T6, u=washout.y);
  Blocks.LeadLag second(T_lead=T7, T_lag=T8, u=first.y);
  Blocks.LeadLag third(T_lead=T9, T_lag=T10, u=second.y);
protected
  parameter Units.PerUnit v0(fixed=false) "Terminal voltage at the start";
initial equation
  v0 = v;
  assert(VCL <= 0 and VCU >= 0, "VCL and VCU count from the starting voltage, so they must enclose 0");
equation
  vs = noEvent(if v < v0 + VCL and VCL < 0 or v > v0 + VCU and VCU > 0 then 0
    else Blocks.limit(third.y, LSMIN, LSMAX));
  annotation (Documentation(info="<html>
<p>A stabilizer with two inputs, which ICS1 and ICS2 choose as <code>Input</code> describes.</p>
<pre>
x  = s T3/(1 + s T4) (K1/(1 + s T1) first input + K2/(1 + s T2) second input)
vs = (1 + s T5)/(1 + s T6) (1 + s T7)/(1 + s T8) (1 + s T9)/(1 + s T10) x
</pre>
<p>The output is clamped to LSMIN and LSMAX. It is 0 while the terminal voltage's change since the
start is below VCL or above VCU, and a zero switches that side off. <code>T3 = 0</code> makes the
washout a plain lag, and <code>T4 = 0</code> bypasses it.</p>
<p>Source: PSS/E's ST2CUT.</p>
</html>"));
end ST2CUT;
