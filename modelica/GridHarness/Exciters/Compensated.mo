within GridHarness.Exciters;
partial block Compensated "A DC exciter with a lead-lag, and rate feedback from the field voltage"
  extends Rotating;
  parameter Units.Time TB = 0 "Lag time constant";
  parameter Units.Time TC = 0 "Lead time constant";
  parameter Units.Time TF1 = 0 "Rate feedback time constant";
  Blocks.Washout feedback(K=KF, T=TF1, u=efd);
  Blocks.LeadLag compensator(T_lead=TC, T_lag=TB, u=error - feedback.y);
initial equation
  error0 = vr0/KA;
equation
  drive = compensator.y;
  annotation (Documentation(info="<html>
<p>What IEEEX1, EXDC2, ESDC1A and ESDC2A share: a <code>Rotating</code> exciter whose amplifier has
this input.</p>
<pre>
drive = (1 + s TC)/(1 + s TB) (error - s KF/(1 + s TF1) EFD)
</pre>
<p><code>TF1 = 0</code> removes the rate feedback. The field Switch of PSS/E's records is not
used.</p>
</html>"));
end Compensated;
