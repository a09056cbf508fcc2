within GridHarness.Stabilizers;
partial block DualInput "PSS2A and PSS2B, from their inputs to their second lead-lag"
  extends Interfaces.Stabilizer;
  parameter Integer ICS1 = 1 "First input, as the code of Input";
  parameter Integer ICS2 = 3 "Second input, as the code of Input";
  parameter Integer M = 5 "Lags in each section of the ramp-tracking filter; 0 bypasses the filter";
  parameter Integer N = 1 "Sections of that filter; 0 bypasses it";
  parameter Units.Time TW1 "First washout of the first input";
  parameter Units.Time TW2 = 0 "Second washout of the first input";
  parameter Units.Time T6 = 0 "Time constant of the first input";
  parameter Units.Time TW3 "First washout of the second input";
  parameter Units.Time TW4 = 0 "Second washout of the second input";
  parameter Units.Time T7 "Time constant of the second input";
  parameter Units.PerUnit KS2 "Gain of the second input; T7/(2 H) for electrical power";
  parameter Units.PerUnit KS3 = 1 "Share of the second input that enters the filter";
  parameter Units.Time T8 = 0 "Lead of the ramp-tracking filter";
  parameter Units.Time T9 = 0 "Lag of the ramp-tracking filter";
  parameter Units.PerUnit KS1 "Gain";
  parameter Units.Time T1 = 0 "First lead time constant";
  parameter Units.Time T2 = 0 "First lag time constant";
  parameter Units.Time T3 = 0 "Second lead time constant";
  parameter Units.Time T4 = 0 "Second lag time constant";
  parameter Units.PerUnit VSTMAX "Highest output";
  parameter Units.PerUnit VSTMIN "Lowest output";
  Input signal1(code=ICS1, slip=slip, pe=pe, pm=pm, v=v, vr=vr, vi=vi);
  Input signal2(code=ICS2, slip=slip, pe=pe, pm=pm, v=v, vr=vr, vi=vi);
  Blocks.HighPass washout1(K=TW1, T=TW1);
  Blocks.HighPass washout2(K=TW2, T=TW2, u=washout1.y);
  Blocks.Lag transducer1(T=T6, u=washout2.y);
  Blocks.HighPass washout3(K=TW3, T=TW3);
  Blocks.HighPass washout4(K=TW4, T=TW4, u=washout3.y);
  Blocks.Lag transducer2(K=KS2, T=T7, u=washout4.y);
  Blocks.RampTracking filter(M=M, N=N, T_lead=T8, T_lag=T9, u=transducer1.y + KS3*transducer2.y);
  Blocks.LeadLag first(T_lead=T1, T_lag=T2, u=KS1*(filter.y - transducer2.y));
  Blocks.LeadLag second(T_lead=T3, T_lag=T4, u=first.y);
  annotation (Documentation(info="<html>
<p>What PSS2A and PSS2B share. ICS1 and ICS2 choose the inputs, as <code>Input</code> describes.</p>
<pre>
x1     = s TW1/(1 + s TW1) s TW2/(1 + s TW2)   1/(1 + s T6) first input
x2     = s TW3/(1 + s TW3) s TW4/(1 + s TW4) KS2/(1 + s T7) second input
filter = ((1 + s T8)/(1 + s T9)^M)^N (x1 + KS3 x2)
second = KS1 (1 + s T1)/(1 + s T2) (1 + s T3)/(1 + s T4) (filter - x2)
</pre>
<p>With the slip and the electrical power as inputs, <code>x1 + x2</code> is the integral of the
mechanical power over 2 H. The filter takes the shaft's torsion out of it, and
<code>filter - x2</code> is then the integral of the accelerating power. A washout whose time constant
is zero is bypassed.</p>
</html>"));
end DualInput;
