within GridHarness.Renewables;
block REPCA1 "A plant's control of its voltage or reactive power, and of its active power by the frequency"
  extends Interfaces.PlantControl;
  parameter Integer VCFlag = 0 "1 compensates the voltage by Rc and Xc, and 0 gives it the droop Kc";
  parameter Integer RefFlag = 0 "1 controls the voltage, and 0 the reactive power";
  parameter Integer Fflag = 0 "1 controls the active power";
  parameter Units.Time Tfltr = 0.02 "Time constant of the voltage's or the reactive power's measurement";
  parameter Units.PerUnit Kp "Proportional gain of the reactive control";
  parameter Units.Rate Ki "Its integral gain";
  parameter Units.Time Tft = 0 "Its lead time constant";
  parameter Units.Time Tfv = 0.05 "Its lag time constant";
  parameter Units.PerUnit Vfrz = 0 "Voltage below which its integral freezes";
  parameter Units.PerUnit Rc = 0 "Resistance of the line drop compensation";
  parameter Units.PerUnit Xc = 0 "Its reactance";
  parameter Units.PerUnit Kc = 0 "Voltage droop per reactive power";
  parameter Units.PerUnit emax = 99 "Highest error of the reactive control";
  parameter Units.PerUnit emin = -99 "Its lowest error";
  parameter Units.PerUnit dbd1 = 0 "Lower edge of its deadband";
  parameter Units.PerUnit dbd2 = 0 "Upper edge of its deadband";
  parameter Units.PerUnit Qmax = 0.44 "Its highest output";
  parameter Units.PerUnit Qmin = -0.44 "Its lowest output";
  parameter Units.PerUnit Kpg = 0 "Proportional gain of the active power control";
  parameter Units.Rate Kig = 0 "Its integral gain";
  parameter Units.Time Tp = 0.25 "Time constant of the active power's measurement";
  parameter Units.PerUnit fdbd1 = 0 "Lower edge of the deadband on the frequency's error";
  parameter Units.PerUnit fdbd2 = 0 "Its upper edge";
  parameter Units.PerUnit femax = 99 "Highest error of the active power control";
  parameter Units.PerUnit femin = -99 "Its lowest error";
  parameter Units.PerUnit Pmax = 1 "Its highest output";
  parameter Units.PerUnit Pmin = 0 "Its lowest output";
  parameter Units.Time Tg = 0.1 "Its lag time constant";
  parameter Units.PerUnit Ddn = 0 "Active power per frequency error, when the frequency is high";
  parameter Units.PerUnit Dup = 0 "The same when it is low";

  Blocks.Lag sensor(T=Tfltr, u=if RefFlag == 1 then compensated else q);
  Blocks.GatedPI reactiveControl(
    KP=Kp, KI=Ki, lower=Qmin, upper=Qmax, y_start=q_order0, gate=Blocks.ramp(v, Vfrz - 0.005, Vfrz),
    u=Blocks.limit(Blocks.deadband(q_set + q_ref - sensor.y, dbd1, dbd2), emin, emax));
  Blocks.LeadLag reactiveLag(T_lead=Tft, T_lag=Tfv, u=reactiveControl.y);

  Blocks.BusFrequency slip(T=if Fflag == 1 then 0.02 else 0, vr=vr, vi=vi);
  Blocks.Lag power(T=if Fflag == 1 then Tp else 0, u=p);
  Blocks.GatedPI activeControl(
    used=Fflag == 1, KP=Kpg, KI=Kig, lower=Pmin, upper=Pmax, y_start=p_order0,
    u=Blocks.limit(p_set + p_ref - power.y + Dup*shortfall + (Ddn - Dup)*min(shortfall, 0), femin, femax));
  Blocks.Lag activeLag(T=if Fflag == 1 then Tg else 0, u=activeControl.y);

protected
  parameter Units.PerUnit p_set(fixed=false) "Active power set-point at the start";
  parameter Units.PerUnit q_set(fixed=false) "Voltage or reactive power set-point at the start";
  Units.PerUnit v = sqrt(vr^2 + vi^2) "Voltage magnitude";
  Units.PerUnit compensated = if VCFlag == 1 then sqrt((vr - Rc*ir + Xc*ii)^2 + (vi - Rc*ii - Xc*ir)^2)
    else v + Kc*q "The voltage that is controlled";
  Units.PerUnit shortfall = Blocks.deadband(-slip.y, fdbd1, fdbd2) "The frequency's error";

initial equation
  p_set = p;
  q_set = sensor.u;

equation
  p_order = if Fflag == 1 then activeLag.y else p_order0 + p_ref;
  q_order = reactiveLag.y;
  annotation (Documentation(info="<html>
<p>The plant-level control of a generic wind or solar plant. It measures the voltage V of one bus,
and the current I and the powers p and q of one branch.</p>
<pre>
measured  = q                        if RefFlag = 0
            |V| + Kc q               if RefFlag = 1 and VCFlag = 0
            |V - (Rc + j Xc) I|      if RefFlag = 1 and VCFlag = 1
q_error   = deadband(q_set + q_ref - measured/(1 + s Tfltr), dbd1, dbd2), within emin and emax
q_order   = (1 + s Tft)/(1 + s Tfv) ((Kp + Ki/s) q_error, within Qmin and Qmax)
shortfall = deadband(1 - frequency, fdbd1, fdbd2)
p_error   = p_set + p_ref - p/(1 + s Tp) + D shortfall, within femin and femax
p_order   = ((Kpg + Kig/s) p_error, within Pmin and Pmax)/(1 + s Tg)
</pre>
<p>D is Dup when the frequency is low, and Ddn when it is high. With <code>Fflag = 0</code> the
active power order is that of the start plus <code>p_ref</code>. The set-points are found at the
start. The reactive integral freezes while |V| is below Vfrz.</p>
<p>It controls one unit, and all its values are on that unit's rating. The frequency passes a filter
of 20 ms. Inside a deadband, an integral gives a linearization an eigenvalue at zero.</p>
<p>Source: WECC's REPC_A, with the fields of PSS/E's REPCA1.</p>
</html>"));
end REPCA1;
