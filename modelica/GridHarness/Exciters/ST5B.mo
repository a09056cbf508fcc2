within GridHarness.Exciters;
block ST5B "IEEE type ST5B of 2005: a rectifier fed from the terminals, with limited lead-lags"
  extends Regulated;
  parameter Units.Time TC1 = 0 "First lead time constant";
  parameter Units.Time TB1 = 0 "First lag time constant";
  parameter Units.Time TC2 = 0 "Second lead time constant";
  parameter Units.Time TB2 = 0 "Second lag time constant";
  parameter Units.PerUnit KR "Regulator gain";
  parameter Units.PerUnit VRMAX = 99 "Highest regulator output, and the ceiling at 1 pu of terminal voltage";
  parameter Units.PerUnit VRMIN = -99 "Lowest regulator output, and the floor at 1 pu of terminal voltage";
  parameter Units.Time T1 = 0 "Time constant of the firing circuit";
  parameter Units.PerUnit KC = 0 "Rectifier loading factor";
  // With the gain ahead of the lead-lags, their limits are in pu of field voltage.
  Blocks.LimitedLeadLag compensator(T_lead=TC1, T_lag=TB1, lower=VRMIN, upper=VRMAX, u=KR*error);
  Blocks.LimitedLeadLag regulator(T_lead=TC2, T_lag=TB2, lower=VRMIN, upper=VRMAX, u=compensator.y);
  Blocks.LimitedLag firing(
    T=T1, lower=v*VRMIN, upper=v*VRMAX, u=regulator.y - KC*ifd, y(nominal=10));
initial equation
  error0 = (efd0 + KC*ifd)/KR;
equation
  efd = firing.y;
  annotation (Documentation(info="<html>
<p>A static exciter whose ceiling follows the terminal voltage VT. <code>Regulated</code> defines
the voltage error.</p>
<pre>
VR = (1 + s TC2)/(1 + s TB2) (1 + s TC1)/(1 + s TB1) KR error
EFD = (VR - KC IFD)/(1 + s T1)
</pre>
<p>Each lead-lag has the non-windup limits VRMIN and VRMAX, and EFD has VT VRMIN and VT VRMAX. The two
paths that act only under an over- or underexcitation limiter are left out.</p>
<p>Source: IEEE Std 421.5-2005, which was not at hand. The results are compared with OpenIPSL's.</p>
</html>"));
end ST5B;
