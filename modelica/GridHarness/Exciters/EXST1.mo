within GridHarness.Exciters;
block EXST1 "IEEE type ST1 of 1981: a rectifier fed from the terminals"
  extends Regulated;
  parameter Units.PerUnit VIMAX = 99 "Highest error";
  parameter Units.PerUnit VIMIN = -99 "Lowest error";
  parameter Units.Time TC = 0 "Lead time constant";
  parameter Units.Time TB = 0 "Lag time constant";
  parameter Units.PerUnit KA "Regulator gain";
  parameter Units.Time TA = 0 "Regulator time constant";
  parameter Units.PerUnit VRMAX = 99 "Ceiling at 1 pu of terminal voltage";
  parameter Units.PerUnit VRMIN = -99 "Floor at 1 pu of terminal voltage";
  parameter Units.PerUnit KC = 0 "Rectifier loading factor";
  parameter Units.Time KF = 0 "Rate feedback gain";
  parameter Units.Time TF = 0 "Rate feedback time constant";
  Blocks.Limiter errorLimit(lower=VIMIN, upper=VIMAX, u=error - feedback.y);
  Blocks.LeadLag compensator(T_lead=TC, T_lag=TB, u=errorLimit.y);
  Blocks.Lag regulator(K=KA, T=TA, u=compensator.y, y(nominal=10));
  Blocks.Washout feedback(K=KF, T=if KF > 0 then TF else 0, u=regulator.y);
  Blocks.Limiter ceiling(lower=v*VRMIN - KC*ifd, upper=v*VRMAX - KC*ifd, u=regulator.y);
initial equation
  error0 = efd0/KA;
equation
  efd = ceiling.y;
  annotation (Documentation(info="<html>
<p>A static exciter that is fed from the machine's terminals, so that its ceiling falls with the
terminal voltage VT.</p>
<pre>
VI  = error - s KF/(1 + s TF) VR, clamped to VIMIN and VIMAX
VR  = KA/(1 + s TA) (1 + s TC)/(1 + s TB) VI
EFD = VR, clamped to VT VRMIN - KC IFD and VT VRMAX - KC IFD
</pre>
<p><code>Regulated</code> defines the voltage error. The rate feedback is taken before the ceiling.
ANDES leaves VT out of the ceiling.</p>
<p>Source: type ST1 of the IEEE Committee Report, <i>Excitation System Models for Power System
Stability Studies</i>, 1981, as PSS/E's EXST1.</p>
</html>"));
end EXST1;
