within GridHarness.Governors;
block PIDGOV "A hydro turbine with a curved gate, and a PID governor"
  extends Dispatched;
  parameter Integer Feedback = 0 "Signal of the droop: 0 electrical power, 1 gate opening";
  parameter Units.PerUnit Rperm "Permanent droop";
  parameter Units.Time Treg "Time constant of the droop";
  parameter Units.PerUnit Kp "Proportional gain";
  parameter Units.Rate Ki "Integral gain";
  parameter Units.Time Kd = 0 "Derivative gain";
  parameter Units.Time Ta "Controller time constant; 0 leaves the derivative out";
  parameter Units.Time Tb "Gate servo time constant; at least 1 ms is used, since Velmax and Velmin need a rate";
  parameter Units.PerUnit Dturb = 0 "Turbine damping";
  parameter Units.PerUnit G0 "Gate opening at no load";
  parameter Units.PerUnit G1 "A wider opening";
  parameter Units.PerUnit P1 "Power at G1";
  parameter Units.PerUnit G2 "A still wider opening";
  parameter Units.PerUnit P2 "Power at G2";
  parameter Units.PerUnit P3 "Power at an opening of 1";
  parameter Units.PerUnit Gmax = 1 "Highest gate opening";
  parameter Units.PerUnit Gmin = 0 "Lowest gate opening";
  parameter Units.PerUnit Atw = 1 "Factor of the water time constant";
  parameter Units.Time Tw "Water time constant";
  parameter Units.Rate Velmax "Highest speed of the gate, opening";
  parameter Units.Rate Velmin "Highest speed of the gate, closing; negative";
  Blocks.Lag droop(K=Rperm, T=Treg, u=if Feedback == 0 then set_point - pe else opening - gate.y);
  // The block diagram has no limit on the integral, so the controller is always its own selector.
  Blocks.TrackingPI controller(KP=Kp, KI=Ki, u=droop.y - slip, selected=controller.y, y_start=opening);
  Blocks.Lag filter(T=Ta, u=controller.y);
  Blocks.Washout derivative(K=Kd, T=Ta, u=controller.u);
  Blocks.Lag pilot(T=Ta, u=filter.y + derivative.y);
  Blocks.LimitedIntegrator gate(
    lower=Gmin, upper=Gmax, y_start=opening,
    u=Blocks.limit((pilot.y - gate.y)/max(Tb, 1e-3), Velmin, Velmax));
  Blocks.LeadLag turbine(T_lead=-Atw*Tw, T_lag=Atw*Tw/2, u=Blocks.polyline(gate.y, openings, powers));
protected
  parameter Units.PerUnit openings[4] = {G0, G1, G2, 1} "The curve's openings";
  parameter Units.PerUnit powers[4] = {0, P1, P2, P3} "Their powers";
  Units.PerUnit opening = Blocks.polyline(set_point, powers, openings) "Gate opening that gives the set-point";
  Units.PerUnit power = turbine.y "Power before the damping";
initial equation
  assert(Feedback == 0 or Feedback == 1, "Feedback must be 0 or 1");
  assert(Velmin <= 0 and Velmax >= 0, "Velmin must not be positive, nor Velmax negative");
  assert(abs(turbine.u - set_point) < 1e-6, "the points G0 to G2 and P1 to P3 must rise");
equation
  pm = power - Dturb*slip;
  annotation (Documentation(info="<html>
<p>A hydro unit with a PID governor, whose droop acts on the electrical power or on the gate. The
slip is the speed less 1, and <code>Dispatched</code> defines the set-point.</p>
<pre>
error = Rperm/(1 + s Treg) (set-point - signal of the droop) - slip
pilot = (Kp + Ki/s + s Kd)/(1 + s Ta)^2 error
gate  = pilot/(1 + s Tb), at a rate between Velmin and Velmax, and between Gmin and Gmax
pm    = (1 - s Atw Tw)/(1 + s Atw Tw/2) curve(gate) - Dturb slip
</pre>
<p>The curve joins (G0, 0), (G1, P1), (G2, P2) and (1, P3) by straight lines, and has a slope of 1
beyond them. The integral has no limit, so it winds up while the gate is at one.</p>
<p>Source: PSS/E's PIDGOV, known through the equations in the manual of PowerSimulationsDynamics.jl.</p>
</html>"));
end PIDGOV;
