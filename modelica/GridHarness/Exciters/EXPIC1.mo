within GridHarness.Exciters;
block EXPIC1 "A PI regulator with a compound source, which feeds the field or a DC exciter"
  extends Compound(final VBMAX=1e3, final XL=0, final THETAP=0);
  parameter Units.Rate KA "Integral gain";
  parameter Units.Time TA1 = 0 "Proportional gain over integral gain";
  parameter Units.PerUnit VR1 = 99 "Highest output of the PI regulator";
  parameter Units.PerUnit VR2 = -99 "Lowest output of the PI regulator";
  parameter Units.Time TA2 = 0 "First lag time constant";
  parameter Units.Time TA3 = 0 "Lead time constant";
  parameter Units.Time TA4 = 0 "Second lag time constant";
  parameter Units.PerUnit VRMAX = 99 "Highest regulator output";
  parameter Units.PerUnit VRMIN = -99 "Lowest regulator output";
  parameter Units.Time KF = 0 "Rate feedback gain";
  parameter Units.Time TF1 = 0 "Rate feedback time constant";
  parameter Units.Time TF2 = 0 "Second time constant of the rate feedback";
  parameter Units.PerUnit EFDMAX = 99 "Highest output of the bridge";
  parameter Units.PerUnit EFDMIN = -99 "Lowest output of the bridge";
  parameter Units.PerUnit KE = 1 "Exciter constant";
  parameter Units.Time TE = 0 "Exciter time constant; 0 if the bridge feeds the field itself";
  parameter Units.PerUnit E1 = 0 "Field voltage at the first point of saturation";
  parameter Units.PerUnit SE1 = 0 "Saturation at E1";
  parameter Units.PerUnit E2 = 0 "Field voltage at the second point of saturation";
  parameter Units.PerUnit SE2 = 0 "Saturation at E2";
  Blocks.NonWindupPI regulator(
    KP=KA*TA1, KI=KA, lower=VR2, upper=VR1, y_start=vr0, u=error - feedback.y);
  Blocks.Lag regulatorLag(T=if TA4 > 0 then TA2 else 0, u=regulator.y);
  Blocks.LeadLag compensator(T_lead=TA3, T_lag=if TA4 > 0 then TA4 else TA2, u=regulatorLag.y);
  Blocks.Limiter firing(lower=VRMIN, upper=VRMAX, u=compensator.y);
  Blocks.Lag feedbackLag(T=if KF > 0 and TF1 > 0 then TF2 else 0, u=firing.y);
  Blocks.Washout feedback(
    K=KF, T=if KF <= 0 then 0 elseif TF1 > 0 then TF1 else TF2, u=feedbackLag.y);
  Blocks.Limiter ceiling(lower=EFDMIN, upper=EFDMAX, u=supply*firing.y);
protected
  parameter Units.PerUnit vr0(fixed=false) "Regulator output at the start";
  Units.PerUnit supply = noEvent(if abs(KP) + abs(KI) > 0 then vb else 1) "Voltage of the bridge";
  Units.PerUnit load = if TE > 0 then KE*efd + saturationCurrent(efd, E1, SE1, E2, SE2, false)
    else efd0 "Output of the bridge that holds the field voltage; with TE = 0, that of the start";
initial equation
  if TE > 0 then
    efd = efd0;
  end if;
  vr0 = load/max(supply, 1e-6);
  error0 = 0;
  assert(supply > 1e-6, "KP, KI and KC leave the bridge no voltage");
equation
  if TE > 0 then
    der(efd) = (ceiling.y - load)/TE;
  else
    efd = ceiling.y;
  end if;
  annotation (Documentation(info="<html>
<p>A PI regulator that drives a bridge, which feeds the field directly or through a DC exciter.
<code>Regulated</code> defines the voltage error.</p>
<pre>
VA = KA (1 + s TA1)/s (error - s KF/((1 + s TF1)(1 + s TF2)) VR), within VR2 and VR1
VR = (1 + s TA3)/((1 + s TA2)(1 + s TA4)) VA, clamped to VRMIN and VRMAX
E0 = VB VR, clamped to EFDMIN and EFDMAX
TE dEFD/dt = E0 - (KE + SE(EFD)) EFD
</pre>
<p>VB is the voltage of a <code>Compound</code> source, or 1 if KP and KI are both 0. With
<code>TE = 0</code> the field voltage is E0, whatever KE and the saturation. The integral stops while VA
is at a limit.</p>
<p>Source: PSS/E's model, known through PowerWorld's and GridKit's descriptions.</p>
</html>"));
end EXPIC1;
