within GridHarness.Governors;
block WPIDHY "Woodward's PID governor of a hydro turbine: PIDGOV on electrical power, with limits on its power"
  extends PIDGOV(final Feedback=0, final Rperm=-REG, final Atw=1, power=powerLimit.y);
  parameter Units.PerUnit REG "Permanent droop, as a negative number";
  parameter Units.PerUnit PMAX = 1 "Highest power";
  parameter Units.PerUnit PMIN = 0 "Lowest power";
  Blocks.Limiter powerLimit(lower=PMIN, upper=PMAX, u=turbine.y);
  annotation (Documentation(info="<html>
<p>A hydro unit with a PID governor, whose droop acts on the electrical power. The slip is the speed
less 1, and <code>Dispatched</code> defines the set-point.</p>
<pre>
error = REG/(1 + s Treg) (pe - set-point) - slip
pilot = (Kp + Ki/s + s Kd)/(1 + s Ta)^2 error
gate  = pilot/(1 + s Tb), at a rate between Velmin and Velmax, and between Gmin and Gmax
power = (1 - s Tw)/(1 + s Tw/2) curve(gate), clamped to PMIN and PMAX
pm    = power - Dturb slip
</pre>
<p>The parameters keep the names that they have in <code>PIDGOV</code>, which also defines the
curve. REG is negative.</p>
<p>The gate is a servo that follows the controller. OpenIPSL instead integrates the limited rate of the
controller's output, which adds an eigenvalue at zero. The two are the same until the gate reaches its
highest speed: here it then catches up, and there the lost travel is left to the integral.</p>
<p>Source: PSS/E's WPIDHY, known through the manual of PowerSimulationsDynamics.jl, whose equations
lack both that feedback and that rate.</p>
</html>"));
end WPIDHY;
