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
end LeadLag;
