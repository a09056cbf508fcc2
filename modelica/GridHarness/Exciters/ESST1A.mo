within GridHarness.Exciters;
block ESST1A "IEEE type ST1A of 1992: a rectifier fed from the terminals, with a field current limiter"
  extends Regulated;
  parameter Integer VOS = 1 "Where the stabilizer enters: 1 at the error, 2 after the regulator";
  parameter Units.PerUnit VIMAX = 99 "Highest error";
  parameter Units.PerUnit VIMIN = -99 "Lowest error";
  parameter Units.Time TC = 0 "First lead time constant";
  parameter Units.Time TB = 0 "First lag time constant";
  parameter Units.Time TC1 = 0 "Second lead time constant";
  parameter Units.Time TB1 = 0 "Second lag time constant";
  parameter Units.PerUnit KA "Regulator gain";
  parameter Units.Time TA = 0 "Regulator time constant";
  parameter Units.PerUnit VAMAX = 99 "Highest regulator output";
  parameter Units.PerUnit VAMIN = -99 "Lowest regulator output";
  parameter Units.PerUnit VRMAX = 99 "Ceiling at 1 pu of terminal voltage";
  parameter Units.PerUnit VRMIN = -99 "Floor at 1 pu of terminal voltage";
  parameter Units.PerUnit KC = 0 "Rectifier loading factor";
  parameter Units.Time KF = 0 "Rate feedback gain";
  parameter Units.Time TF = 0 "Rate feedback time constant";
  parameter Units.PerUnit KLR = 0 "Gain of the field current limiter";
  parameter Units.PerUnit ILR = 0 "Field current above which the limiter acts";
  Blocks.Limiter errorLimit(lower=VIMIN, upper=VIMAX, u=error - late - feedback.y);
  Blocks.LeadLag compensator(T_lead=TC, T_lag=TB, u=errorLimit.y);
  Blocks.LeadLag secondCompensator(T_lead=TC1, T_lag=TB1, u=compensator.y);
  Blocks.LimitedLag regulator(
    K=KA, T=TA, lower=VAMIN, upper=VAMAX, u=secondCompensator.y, y(nominal=10));
  Blocks.Washout feedback(K=KF, T=if KF > 0 then TF else 0, u=order);
  Blocks.Limiter ceiling(lower=v*VRMIN, upper=v*VRMAX - KC*ifd, u=order);
protected
  Units.PerUnit late = if VOS == 2 then vs - set_point else 0 "Stabilizer signal after the regulator";
  Units.PerUnit relief = max(KLR*(ifd - ILR), 0) "Output of the field current limiter";
  Units.PerUnit order = regulator.y + late - relief "Field voltage before the ceiling";
initial equation
  error0 = late + (efd0 + relief - late)/KA;
equation
  efd = ceiling.y;
  annotation (Documentation(info="<html>
<p>A static exciter whose ceiling follows the terminal voltage VT, and which limits the field
current IFD. <code>Regulated</code> defines the voltage error.</p>
<pre>
VI = error - s KF/(1 + s TF) E, clamped to VIMIN and VIMAX
VA = KA/(1 + s TA) (1 + s TC1)/(1 + s TB1) (1 + s TC)/(1 + s TB) VI
E = VA - max(KLR (IFD - ILR), 0)
EFD = E, clamped to VT VRMIN and VT VRMAX - KC IFD
</pre>
<p>VA has the non-windup limits VAMIN and VAMAX. With <code>VOS = 2</code> the stabilizer's signal adds
to E, and not to the error. The field current limiter may act at the start.</p>
<p>Source: IEEE Std 421.5-1992, known through the models of ANDES and PowerSimulationsDynamics.jl.</p>
</html>"));
end ESST1A;
