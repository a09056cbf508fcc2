within GridHarness.Governors;
block HYGOV "A hydro turbine with a rigid water column, and a governor with temporary droop"
  extends Dispatched;
  parameter Units.PerUnit R "Permanent droop";
  parameter Units.PerUnit r "Temporary droop";
  parameter Units.Time Tr "Governor time constant";
  parameter Units.Time Tf "Filter time constant; at least 1 ms is used, since VELM needs a rate";
  parameter Units.Time Tg "Servo time constant";
  parameter Units.Rate VELM "Highest speed of the gate";
  parameter Units.PerUnit GMAX = 1 "Highest gate opening";
  parameter Units.PerUnit GMIN = 0 "Lowest gate opening";
  parameter Units.Time TW "Water time constant";
  parameter Units.PerUnit At = 1 "Turbine gain";
  parameter Units.PerUnit Dturb = 0 "Turbine damping";
  parameter Units.PerUnit qNL = 0 "Flow at no load";
  Blocks.Lag filter(T=max(Tf, 1e-3), u=R*(opening - command.y) - slip);
  Blocks.LimitedIntegrator command(
    lower=GMIN, upper=GMAX, y_start=opening, u=Blocks.limit(rate, -VELM, VELM));
  Blocks.Lag gate(T=Tg, u=command.y);
  Units.PerUnit discharge "Flow of water";
  Units.PerUnit head "Head at the turbine";
protected
  Units.PerUnit opening = set_point/At + qNL "Gate opening that gives the set-point";
  Units.Rate rate = ((filter.u - filter.y)/max(Tf, 1e-3) + filter.y/Tr)/r "Speed asked of the gate";
  Units.PerUnit area = max(gate.y, 1e-3) "Opening, with a leak that keeps the head finite";
initial equation
  if TW > 0 then
    discharge = area;
  end if;
  assert(opening >= 1e-3, "the power flow shuts the gate, or needs a pump");
equation
  if TW > 0 then
    der(discharge) = (1 - head)/TW;
    head = discharge*abs(discharge)/area^2;
  else
    discharge = area;
    head = 1;
  end if;
  pm = At*head*(discharge - qNL) - Dturb*gate.y*slip;
  assert(R >= 0 and r > 0 and Tr > 0, "r and Tr must be positive, and R not negative");
  annotation (Documentation(info="<html>
<p>A hydro unit: a governor with permanent and temporary droop, and a nonlinear turbine with a rigid
water column and no surge tank.</p>
<pre>
e            = (R (set-point/At + qNL - command) - slip)/(1 + s Tf)
der(command) = (der(e) + e/Tr)/r, at a rate within VELM, and between GMIN and GMAX
gate         = command/(1 + s Tg)
head         = discharge |discharge|/gate^2
TW der(discharge) = 1 - head
pm           = At head (discharge - qNL) - Dturb gate slip
</pre>
<p>The slip is the speed less 1, and <code>Dispatched</code> defines the set-point. Tf is at least 1
ms. A shut gate leaks 0.001 pu, which keeps the head finite. The unit cannot start as a pump. With
<code>TW = 0</code> the head is 1, and the discharge follows the gate at once.</p>
<p>Source: PSS/E's HYGOV.</p>
</html>"));
end HYGOV;
