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
end DC4B;
