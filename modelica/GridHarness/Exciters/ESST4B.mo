within GridHarness.Exciters;
block ESST4B "IEEE type ST4B of 2005: a compound-source rectifier with two PI regulators"
  extends Compound;
  parameter Units.PerUnit KPR "Proportional gain of the voltage regulator";
  parameter Units.Rate KIR "Integral gain of the voltage regulator";
  parameter Units.PerUnit VRMAX = 99 "Highest regulator output";
  parameter Units.PerUnit VRMIN = -99 "Lowest regulator output";
  parameter Units.Time TA = 0 "Regulator time constant";
  parameter Units.PerUnit KPM = 1 "Proportional gain of the field voltage loop";
  parameter Units.Rate KIM = 0 "Integral gain of the field voltage loop";
  parameter Units.PerUnit VMMAX = 99 "Highest output of the field voltage loop";
  parameter Units.PerUnit VMMIN = -99 "Lowest output of the field voltage loop";
  parameter Units.PerUnit KG = 0 "Gain of the field voltage feedback";
  Blocks.NonWindupPI regulator(
    KP=KPR, KI=KIR, lower=VRMIN, upper=VRMAX, y_start=firing.u_start, u=error);
  Blocks.Lag regulatorLag(T=TA, u=regulator.y);
  Blocks.NonWindupPI firing(
    KP=KPM, KI=KIM, lower=VMMIN, upper=VMMAX, feedback=KG*vb, y_start=efd0/max(vb, 1e-6),
    u=regulatorLag.y);
initial equation
  error0 = regulator.u_start;
  assert(vb > 1e-6, "KP, KI, KC and VBMAX leave the bridge no voltage");
equation
  efd = vb*firing.y;
  annotation (Documentation(info="<html>
<p>A static exciter with a PI regulator of the terminal voltage, around a second one of the field
voltage. <code>Regulated</code> defines the voltage error.</p>
<pre>
VR = (KPR + KIR/s) error, within VRMIN and VRMAX
VM = (KPM + KIM/s) (VR/(1 + s TA) - KG EFD), within VMMIN and VMMAX
EFD = VB VM
</pre>
<p>VB is the voltage of a <code>Compound</code> source. Each integral stops while its regulator is at a
limit, and a zero integral gain removes it.</p>
<p>Source: IEEE Std 421.5-2005, known through the model of ANDES.</p>
</html>"));
end ESST4B;
