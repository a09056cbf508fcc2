within GridHarness.Exciters;
partial block RateStabilized "An AC exciter with a lead-lag, and rate feedback from its field current"
  extends Alternator;
  parameter Units.Time TB = 0 "Lag time constant";
  parameter Units.Time TC = 0 "Lead time constant";
  parameter Units.PerUnit KA "Regulator gain";
  parameter Units.Time TA = 0 "Regulator time constant";
  parameter Units.PerUnit VRMAX = 99 "Highest regulator output";
  parameter Units.PerUnit VRMIN = -99 "Lowest regulator output";
  parameter Units.Time KF = 0 "Rate feedback gain";
  parameter Units.Time TF = 0 "Rate feedback time constant";
  Blocks.Washout feedback(K=KF, T=TF, u=vfe);
  Blocks.LeadLag compensator(T_lead=TC, T_lag=TB, u=error - feedback.y);
  annotation (Documentation(info="<html>
<p>What EXAC1, ESAC1A and EXAC2 share: an <code>Alternator</code>, and the input of its
amplifier.</p>
<pre>
compensator.y = (1 + s TC)/(1 + s TB) (error - s KF/(1 + s TF) VFE)
</pre>
<p>VFE is the exciter's own field current. <code>TF = 0</code> removes the rate feedback. A model
adds the amplifier and its limits.</p>
</html>"));
end RateStabilized;
