within GridHarness.Governors;
block IEEEG3 "IEEE type 3 of 1981: a mechanical-hydraulic governor, and a linear hydro turbine"
  extends Dispatched;
  parameter Units.Time TG "Gate servo time constant";
  parameter Units.Time TP "Pilot valve time constant";
  parameter Units.Rate Uo "Highest speed of the gate, opening";
  parameter Units.Rate Uc "Highest speed of the gate, closing; negative";
  parameter Units.PerUnit PMAX = 1 "Highest gate opening";
  parameter Units.PerUnit PMIN = 0 "Lowest gate opening";
  parameter Units.PerUnit sigma "Permanent droop";
  parameter Units.PerUnit delta "Temporary droop";
  parameter Units.Time TR "Dashpot time constant";
  parameter Units.Time TW "Water time constant";
  parameter Units.PerUnit a11 = 0.5 "Change of the flow with the head";
  parameter Units.PerUnit a13 = 1 "Change of the flow with the gate";
  parameter Units.PerUnit a21 = 1.5 "Change of the torque with the head";
  parameter Units.PerUnit a23 = 1 "Change of the torque with the gate";
  Blocks.LimitedLag pilot(
    K=1/TG, T=TP, lower=Uc, upper=Uo, u=sigma*(opening - gate.y) - dashpot.y - slip);
  Blocks.LimitedIntegrator gate(lower=PMIN, upper=PMAX, y_start=opening, u=pilot.y);
  Blocks.Washout dashpot(K=delta*TR, T=TR, u=gate.y);
  Blocks.LeadLag turbine(T_lead=(a11 - a13*a21/a23)*TW, T_lag=a11*TW, u=a23*gate.y);
protected
  Units.PerUnit opening = set_point/a23 "Gate opening that gives the set-point";
equation
  pm = turbine.y;
  assert(TG > 0 and a23 > 0, "TG and a23 must be positive");
  annotation (Documentation(info="<html>
<p>A hydro unit whose dashpot gives a temporary droop, with a turbine that is linear. The opening is
the set-point over a23. The slip is the speed less 1, and <code>Dispatched</code> defines the
set-point.</p>
<pre>
pilot = (sigma (opening - gate) - delta s TR/(1 + s TR) gate - slip)/(TG (1 + s TP)), between Uc and Uo
gate  = pilot/s, between PMIN and PMAX
pm    = a23 (1 + s (a11 - a13 a21/a23) TW)/(1 + s a11 TW) gate
</pre>
<p>Source: IEEE Committee Report, <i>Dynamic Models for Steam and Hydro Turbines in Power System
Studies</i>, 1973, known through the IEEEG3 of the simulator STEPS.</p>
</html>"));
end IEEEG3;
