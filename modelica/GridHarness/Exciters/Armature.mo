within GridHarness.Exciters;
block Armature "The voltage of a DC exciter: 1/(K + SE + sT), with non-windup limits"
  extends Blocks.Limited;
  parameter Units.Time T "Time constant";
  parameter Units.PerUnit E1 "Voltage at the first point of saturation";
  parameter Units.PerUnit SE1 "Saturation at E1";
  parameter Units.PerUnit E2 "Voltage at the second point of saturation";
  parameter Units.PerUnit SE2 "Saturation at E2";
  parameter Boolean exponential "Whether the saturation is exponential, and not quadratic";
  input Units.PerUnit K "Exciter constant";
  input Units.PerUnit y_start "Output at the start";
protected
  Units.PerUnit e(start=1, nominal=10) "Voltage; with T = 0, before the limits";
  Units.PerUnit load = K*e + saturationCurrent(e, E1, SE1, E2, SE2, exponential)
    "Input that holds this voltage";
initial equation
  y0 = y_start;
  if T > 0 then
    e = y0;
  end if;
equation
  if T > 0 then
    der(e) = Blocks.nonWindup(e, (u - load)/T, low, high);
    y = e;
  else
    load = u;
    y = Blocks.limit(e, low, high);
  end if;
  annotation (Documentation(info="<html>
<p>The rotating machine of an exciter. Its input is the regulator's voltage.</p>
<pre>
T dE/dt = u - (K + SE(E)) E, with E between lower and upper
</pre>
<p>The saturation SE passes through (E1, SE1) and (E2, SE2). It is <code>B (E - A)^2/E</code> above
A, or <code>A exp(B E)</code> if <code>exponential</code> is set. The limits are non-windup. With
<code>T = 0</code> the equation is solved for E, which is then clamped.</p>
</html>"));
end Armature;
