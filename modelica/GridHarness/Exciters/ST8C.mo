within GridHarness.Exciters;
block ST8C "IEEE type ST8C of 2016: a rectifier with a PI regulator around a field current loop"
  extends Compound;
  parameter Integer SW1 = 1 "2 feeds the bridge from a firm source of voltage KP";
  parameter Units.PerUnit KPR "Proportional gain of the voltage regulator";
  parameter Units.Rate KIR "Integral gain of the voltage regulator";
  parameter Units.PerUnit VPIMAX = 99 "Highest output of the voltage regulator";
  parameter Units.PerUnit VPIMIN = -99 "Lowest output of the voltage regulator";
  parameter Units.PerUnit KPA "Proportional gain of the field current regulator";
  parameter Units.Rate KIA = 0 "Integral gain of the field current regulator";
  parameter Units.PerUnit VAMAX = 99 "Highest output of the field current regulator";
  parameter Units.PerUnit VAMIN = -99 "Lowest output of the field current regulator";
  parameter Units.PerUnit KA "Gain of the bridge";
  parameter Units.Time TA = 0 "Time constant of the bridge";
  parameter Units.PerUnit VRMAX = 99 "Highest output of the bridge, per voltage of its source";
  parameter Units.PerUnit VRMIN = -99 "Lowest output of the bridge, per voltage of its source";
  parameter Units.PerUnit KF = 1 "Gain of the field current feedback";
  parameter Units.Time TF = 0 "Time constant of the field current feedback";
  parameter Units.PerUnit KC2 = 0 "Rectifier loading factor of the series source";
  parameter Units.PerUnit KI2 = 0 "Voltage of the series source per stator current";
  parameter Units.PerUnit VB2MAX = 99 "Highest voltage of the series source";
  Blocks.NonWindupPI regulator(
    KP=KPR, KI=KIR, lower=VPIMIN, upper=VPIMAX, y_start=currentRegulator.u_start + KF*ifd, u=error);
  Blocks.Lag feedback(K=KF, T=TF, u=ifd);
  Blocks.NonWindupPI currentRegulator(
    KP=KPA, KI=KIA, lower=VAMIN, upper=VAMAX, y_start=(efd0 - vb2)/(KA*max(vb1, 1e-6)),
    u=regulator.y - feedback.y);
  Blocks.LimitedLag firing(K=KA, T=TA, lower=VRMIN, upper=VRMAX, u=currentRegulator.y);
protected
  Units.PerUnit vb1 = if SW1 == 2 then min(KP*rectifierRegulation(KC*ifd/max(KP, 1e-6)), VBMAX) else vb
    "Voltage of the controlled bridge";
  Units.PerUnit ve2 = sqrt(KI2^2*(id^2 + iq^2) + 1e-24) "Voltage of the series source";
  Units.PerUnit vb2 = min(ve2*rectifierRegulation(KC2*ifd/ve2), VB2MAX) "The same, rectified";
initial equation
  error0 = regulator.u_start;
  assert(vb1 > 1e-6, "KP, KI, KC and VBMAX leave the bridge no voltage");
equation
  efd = vb1*firing.y + vb2;
  annotation (Documentation(info="<html>
<p>A static exciter with a PI regulator of the terminal voltage, around a second one of the field
current IFD. <code>Regulated</code> defines the voltage error.</p>
<pre>
VPI = (KPR + KIR/s) error, within VPIMIN and VPIMAX
VA = (KPA + KIA/s) (VPI - KF/(1 + s TF) IFD), within VAMIN and VAMAX
VR = KA/(1 + s TA) VA, within VRMIN and VRMAX
VB2 = min(KI2 |IT| FEX(KC2 IFD/(KI2 |IT|)), VB2MAX)
EFD = VB VR + VB2
</pre>
<p>All limits of the regulators are non-windup. VB is the voltage of a <code>Compound</code> source,
whose KC, KI and VBMAX are the standard's KC1, KI1 and VB1MAX. With <code>SW1 = 2</code> its VE is KP.</p>
<p>Source: IEEE Std 421.5-2016, known through the manuals of PowerSystems.jl and
PowerSimulationsDynamics.jl. They do not give the equation of VB2.</p>
</html>"));
end ST8C;
