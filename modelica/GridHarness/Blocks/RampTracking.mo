within GridHarness.Blocks;
block RampTracking "((1 + s T_lead)/(1 + s T_lag)^M)^N, which follows a ramp with no error if T_lead = M T_lag"
  extends SISO;
  parameter Integer M "Lags in each section; 0 bypasses the block";
  parameter Integer N "Sections; 0 bypasses the block";
  parameter Units.Time T_lead "Numerator time constant";
  parameter Units.Time T_lag "Denominator time constant; 0 bypasses the block";
protected
  parameter Integer order = if T_lag > 0 then M*N else 0 "Number of lags";
  Units.PerUnit x[order] "States of the lags";
  Units.PerUnit passed[order + 1] "Input of each lag, and then the output";
initial equation
  for k in 1:order loop
    x[k] = u;
  end for;
equation
  passed[1] = u;
  for k in 1:order loop
    der(x[k]) = (passed[k] - x[k])/T_lag;
    // The last lag of each section carries its lead.
    passed[k + 1] = x[k] + (if mod(k, M) == 0 then T_lead/T_lag*(passed[k] - x[k]) else 0);
  end for;
  y = passed[order + 1];
  annotation (Documentation(info="<html>
<p>The low-pass filter of the dual-input stabilizers, with M N states.</p>
<pre>
y = ((1 + s T_lead)/(1 + s T_lag)^M)^N u
</pre>
<p>With <code>T_lead = M T_lag</code> it follows a ramp with no steady error. If M, N or
<code>T_lag</code> is 0, the output is the input.</p>
</html>"));
end RampTracking;
