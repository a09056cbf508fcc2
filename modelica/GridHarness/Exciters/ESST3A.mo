within GridHarness.Exciters;
block ESST3A "IEEE type ST3A of 1992: a compound-source rectifier with a field voltage loop"
  extends Compound;
  parameter Units.PerUnit VIMAX = 99 "Highest error";
  parameter Units.PerUnit VIMIN = -99 "Lowest error";
  parameter Units.PerUnit KM "Gain of the field voltage loop";
  parameter Units.Time TC = 0 "Lead time constant";
  parameter Units.Time TB = 0 "Lag time constant";
  parameter Units.PerUnit KA "Regulator gain";
  parameter Units.Time TA = 0 "Regulator time constant";
  parameter Units.PerUnit VRMAX = 99 "Highest regulator output";
  parameter Units.PerUnit VRMIN = -99 "Lowest regulator output";
  parameter Units.PerUnit KG = 1 "Gain of the field voltage feedback";
  parameter Units.PerUnit VGMAX = 99 "Highest field voltage feedback";
  parameter Units.Time TM "Time constant of the field voltage loop";
  parameter Units.PerUnit VMMAX = 99 "Highest output of the field voltage loop";
  parameter Units.PerUnit VMMIN = -99 "Lowest output of the field voltage loop";
  Blocks.Limiter errorLimit(lower=VIMIN, upper=VIMAX, u=error);
  Blocks.LeadLag compensator(T_lead=TC, T_lag=TB, u=errorLimit.y);
  Blocks.LimitedLag regulator(K=KA, T=TA, lower=VRMIN, upper=VRMAX, u=compensator.y, y(nominal=10));
  Blocks.LimitedLag firing(K=KM, T=TM, lower=VMMIN, upper=VMMAX, u=regulator.y - min(KG*efd, VGMAX));
initial equation
  error0 = (efd0/(max(vb, 1e-6)*KM) + min(KG*efd0, VGMAX))/KA;
equation
  efd = vb*firing.y;
  annotation (Documentation(info="<html>
<p>A static exciter that is fed from the machine's voltage and current. An inner loop controls the
field voltage.</p>
<pre>
VI  = error, clamped to VIMIN and VIMAX
VR  = KA/(1 + s TA) (1 + s TC)/(1 + s TB) VI, within VRMIN and VRMAX
VM  = KM/(1 + s TM) (VR - min(KG EFD, VGMAX)), within VMMIN and VMMAX
EFD = VB VM
</pre>
<p>The limits of VR and VM are non-windup. VB is the voltage of a <code>Compound</code> source,
whose THETAP is in degrees. <code>Regulated</code> defines the voltage error. The start may lie at
VBMAX or VGMAX.</p>
<p>Source: type ST3A of IEEE Std 421.5-1992, as PSS/E's ESST3A.</p>
</html>"));
end ESST3A;
