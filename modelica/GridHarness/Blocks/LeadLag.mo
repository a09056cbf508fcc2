within GridHarness.Blocks;
block LeadLag "(1 + s T_lead)/(1 + s T_lag)"
  extends SISO;
  parameter Units.Time T_lead "Numerator time constant";
  parameter Units.Time T_lag "Denominator time constant";
protected
  Lag lag(T=T_lag, u=u);
equation
  if T_lag > 0 then
    y = lag.y + T_lead/T_lag*(u - lag.y);
  else
    y = u;
  end if;
  annotation (Documentation(info="<html>
<p>A lead-lag with a steady gain of 1, which starts at rest.</p>
<pre>
y = (1 + s T_lead)/(1 + s T_lag) u
</pre>
<p>With <code>T_lag = 0</code> the output is the input, whatever <code>T_lead</code>.</p>
</html>"));
end LeadLag;
