within GridHarness.Exciters;
block ESST3A "IEEE type ST3A of 1992: a compound-source rectifier with a field voltage loop"
  extends Regulated;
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
  parameter Units.PerUnit KP "Source voltage per terminal voltage";
  parameter Units.PerUnit KI = 0 "Source voltage per stator current";
  parameter Units.PerUnit VBMAX = 99 "Highest voltage of the bridge";
  parameter Units.PerUnit KC = 0 "Rectifier loading factor";
  parameter Units.PerUnit XL = 0 "Reactance of the potential source";
  parameter Units.PerUnit VGMAX = 99 "Highest field voltage feedback";
  parameter Units.Degrees THETAP = 0 "Phase of the potential source";
  parameter Units.Time TM "Time constant of the field voltage loop";
  parameter Units.PerUnit VMMAX = 99 "Highest output of the field voltage loop";
  parameter Units.PerUnit VMMIN = -99 "Lowest output of the field voltage loop";
  Blocks.Limiter errorLimit(lower=VIMIN, upper=VIMAX, u=error);
  Blocks.LeadLag compensator(T_lead=TC, T_lag=TB, u=errorLimit.y);
  Blocks.LimitedLag regulator(K=KA, T=TA, lower=VRMIN, upper=VRMAX, u=compensator.y, y(nominal=10));
  Blocks.LimitedLag firing(K=KM, T=TM, lower=VMMIN, upper=VMMAX, u=regulator.y - min(KG*efd, VGMAX));
protected
  parameter Units.PerUnit kr = KP*cos(THETAP*asin(1.0)/90) "Complex KP, real part";
  parameter Units.PerUnit ki = KP*sin(THETAP*asin(1.0)/90) "Complex KP, imaginary part";
  Units.PerUnit ud = vd - XL*iq "Voltage behind XL, d axis";
  Units.PerUnit uq = vq + XL*id "Voltage behind XL, q axis";
  Units.PerUnit ve = sqrt((kr*ud - ki*uq - KI*iq)^2 + (kr*uq + ki*ud + KI*id)^2 + 1e-12)
    "Source voltage";
  Units.PerUnit vb = min(ve*rectifierRegulation(KC*ifd/ve), VBMAX) "Voltage of the bridge";
initial equation
  error0 = (efd0/(max(vb, 1e-6)*KM) + min(KG*efd0, VGMAX))/KA;
equation
  efd = vb*firing.y;
end ESST3A;
