within GridHarness.Blocks;
block TrackingPI "KP + KI/s before a selector, whose integral follows the selector's output"
  extends SISO;
  parameter Units.PerUnit KP "Proportional gain";
  parameter Units.Rate KI "Integral gain; 0 leaves the integral at y_start, with no state";
  parameter Units.Rate rise = 1e9 "Highest rate of the integral";
  parameter Units.Rate fall = -1e9 "Lowest rate of the integral; negative";
  input Units.PerUnit selected "What the selector passes on, which is y while this block is in control";
  input Units.PerUnit y_start "The selector's output at the start";
  Units.PerUnit integral "Integral part";
protected
  constant Units.Time T_pure = 0.1 "Tracking time of a pure integrator: short beside a turbine's lags";
  parameter Units.Rate tracking = if KP > 0 then KI/KP else 1/T_pure "Inverse of the tracking time";
  parameter Units.PerUnit integral0(fixed=false) "Integral part at the start";
initial equation
  integral0 = y_start + (if KP > 0 then 0 else KI*T_pure*u);
  if KI > 0 then
    integral = integral0;
  end if;
equation
  if KI > 0 then
    der(integral) = limit(KI*u + tracking*(selected - y), fall, rise);
  else
    integral = integral0;
  end if;
  y = KP*u + integral;
  annotation (Documentation(info="<html>
<p>A PI controller that competes with others at a selector, which passes on one of their
outputs.</p>
<pre>
y             = KP u + integral
der(integral) = KI u + (KI/KP) (selected - y), at a rate between fall and rise
</pre>
<p>While the block is selected, the second term is zero, and it is a plain PI controller. Otherwise
the integral settles at <code>selected</code>, so that <code>y</code> waits at <code>KP u</code>
from it. It never winds up, and it takes over when its error changes sign. With <code>KP = 0</code>,
a rate of 10/s takes the place of KI/KP.</p>
</html>"));
end TrackingPI;
