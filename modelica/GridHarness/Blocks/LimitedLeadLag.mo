within GridHarness.Blocks;
block LimitedLeadLag "(1 + s T_lead)/(1 + s T_lag) with non-windup limits"
  extends Limited;
  parameter Units.Time T_lead "Numerator time constant";
  parameter Units.Time T_lag "Denominator time constant";
protected
  Units.PerUnit lagged(nominal=10) "u/(1 + s T_lag), while the output is free";
initial equation
  y0 = u;
  if T_lag > 0 then
    lagged = u;
  end if;
equation
  if T_lag > 0 and T_lead > 0 then
    // The state follows the limited output, and so cannot pass a limit.
    der(lagged) = (y - lagged)/T_lead;
    y = limit(lagged + T_lead/T_lag*(u - lagged), low, high);
  elseif T_lag > 0 then
    der(lagged) = nonWindup(lagged, (u - lagged)/T_lag, low, high);
    y = lagged;
  else
    lagged = u;
    y = limit(u, low, high);
  end if;
  annotation (Documentation(info="<html>
<p>A lead-lag whose state follows the limited output, and so cannot wind up.</p>
<pre>
y                  = lagged + T_lead/T_lag (u - lagged), clamped to lower and upper
T_lead der(lagged) = y - lagged
</pre>
<p>Inside the limits this is <code>(1 + s T_lead)/(1 + s T_lag)</code>. With <code>T_lead = 0</code>
it is a <code>LimitedLag</code>, and with <code>T_lag = 0</code> a <code>Limiter</code>.</p>
</html>"));
end LimitedLeadLag;
