within GridHarness.Exciters;
partial block Rotating "A limited regulator that drives a saturating DC exciter"
  extends Regulated;
  parameter Units.PerUnit KA "Regulator gain";
  parameter Units.Time TA = 0 "Regulator time constant";
  parameter Units.PerUnit VRMAX = 99 "Highest regulator output; 0 finds both limits from E2";
  parameter Units.PerUnit VRMIN = -99 "Lowest regulator output";
  parameter Units.PerUnit KE = 1 "Exciter constant; 0 if self-excited, so that it is found at the start";
  parameter Units.Time TE "Exciter time constant";
  parameter Units.Time KF = 0 "Rate feedback gain";
  parameter Units.PerUnit E1 = 0 "Field voltage at the first point of saturation";
  parameter Units.PerUnit SE1 = 0 "Saturation at E1";
  parameter Units.PerUnit E2 = 0 "Field voltage at the second point of saturation";
  parameter Units.PerUnit SE2 = 0 "Saturation at E2";
  parameter Boolean exponential_saturation = false "Fit an exponential; PSS/E fits a quadratic";
  Blocks.LimitedLag regulator(
    K=KA, T=TA, lower=supply*vr_min, upper=supply*vr_max, u=drive, y(nominal=10));
protected
  parameter Units.PerUnit efd_min = -99 "Lowest field voltage";
  parameter Units.PerUnit vr_max(fixed=false) "VRMAX, given or found";
  parameter Units.PerUnit vr_min(fixed=false) "VRMIN, given or found";
  parameter Units.PerUnit ke(fixed=false) "KE, given or found";
  parameter Units.PerUnit saturation0(fixed=false) "Saturation current at the start";
  parameter Units.PerUnit vr0(fixed=false) "Regulator output at the start";
  Units.PerUnit drive "Input of the regulator";
  Units.PerUnit supply "Scales the regulator's limits";
  Armature armature(
    T=TE, E1=E1, SE1=SE1, E2=E2, SE2=SE2, exponential=exponential_saturation,
    K=ke, lower=efd_min, upper=1e3, y_start=efd0, u=regulator.y);
initial equation
  vr_max = noEvent(if abs(VRMAX) > 0 then VRMAX else (SE2 + max(KE, 0))*E2);
  vr_min = noEvent(if abs(VRMAX) > 0 then VRMIN else -vr_max);
  saturation0 = saturationCurrent(efd0, E1, SE1, E2, SE2, exponential_saturation);
  // PSS/E sets a self-excited machine's rheostat so that the regulator gives a tenth of its ceiling.
  ke = noEvent(if abs(KE) > 0 then KE else (vr_max/10 - saturation0)/efd0);
  vr0 = ke*efd0 + saturation0;
  assert(abs(VRMAX) > 0 or vr_max > 0, "VRMAX is 0, and E2 and SE2 give no ceiling");
equation
  efd = armature.y;
  annotation (Documentation(info="<html>
<p>What the DC exciters share: an amplifier, and the DC generator that it drives.</p>
<pre>
VR = KA/(1 + s TA) drive, within supply VRMIN and supply VRMAX
TE dEFD/dt = VR - (KE + SE(EFD)) EFD
</pre>
<p>A model gives <code>drive</code>, and <code>supply</code> as 1 or the terminal voltage. The
limits are non-windup. The saturation SE passes through (E1, SE1) and (E2, SE2). It is quadratic as
in PSS/E, unless <code>exponential_saturation</code> is set.</p>
<p><code>KE = 0</code> marks a self-excited machine: KE is then found so that VR starts at a tenth
of VRMAX. ANDES takes that zero as it stands, and <code>KE = 1e-9</code> does the same here.</p>
<p>With <code>VRMAX = 0</code> the ceiling is <code>(SE2 + max(KE, 0)) E2</code>, which holds the
field voltage at E2, and VRMIN is its negative. ANDES takes that zero as no ceiling.</p>
</html>"));
end Rotating;
