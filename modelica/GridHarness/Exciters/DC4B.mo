within GridHarness.Exciters;
block DC4B "IEEE type DC4B of 2005: a DC exciter with a PID regulator"
  extends Rotating(final efd_min=VEMIN);
  parameter Units.PerUnit KP "Proportional gain";
  parameter Units.Rate KI "Integral gain";
  parameter Units.Time KD = 0 "Derivative gain";
  parameter Units.Time TD = 0 "Time constant of the derivative";
  parameter Units.Time TF = 0 "Rate feedback time constant";
  parameter Units.PerUnit VEMIN = 0 "Lowest field voltage";
  parameter Boolean bus_fed = true "The terminal voltage scales the regulator and its limits, as in PSS/E";
  Blocks.Washout feedback(K=KF, T=TF, u=efd);
  Blocks.LimitedPID pid(
    KP=KP, KI=KI, KD=KD, TD=TD, lower=vr_min/KA, upper=vr_max/KA,
    y_start=vr0/(KA*supply), u=error - feedback.y);
initial equation
  error0 = 0;
equation
  drive = supply*pid.y;
  supply = if bus_fed then v else 1;
  annotation (Documentation(info="<html>
<p>A DC exciter with a PID regulator, which leaves no steady voltage error.</p>
<pre>
PID = (KP + KI/s + s KD/(1 + s TD)) (error - s KF/(1 + s TF) EFD), within VRMIN/KA and VRMAX/KA
VR  = KA/(1 + s TA) VT PID, within VT VRMIN and VT VRMAX
TE dEFD/dt = VR - (KE + SE(EFD)) EFD, with EFD &gt;= VEMIN
</pre>
<p>VT is the terminal voltage, and <code>bus_fed = false</code> puts 1 in its place. The integral
stops while the PID is at a limit, and <code>TD = 0</code> removes the derivative.
<code>Regulated</code> defines the voltage error. <code>Rotating</code> defines the saturation SE,
and says what <code>KE = 0</code> and <code>VRMAX = 0</code> mean. There are no inputs for over- and
underexcitation limiters, so the record's two flags are not used.</p>
<p>Source: type DC4B of IEEE Std 421.5-2005, as PSS/E's DC4B.</p>
</html>"));
end DC4B;
