within GridHarness.Inverters;
block Battery "Li-ion cells with their management and a DC reactor, per unit on the converter's rating"
  extends Interfaces.Control;
  parameter Units.Rating rating "Power base";
  parameter Real series = 288 "Cells in series";
  parameter Real parallel = 80 "Strings in parallel";
  parameter Real capacity(unit="A.h") = 14 "Charge of a cell";
  parameter Units.Voltage V_cell = 3.2 "Nominal voltage of a cell";
  parameter Units.Voltage V0 = 3.25 "Its constant voltage";
  parameter Units.Voltage Vk = 0.025 "Its polarization voltage";
  parameter Units.Voltage A = 0.25 "Height of its exponential zone";
  parameter Real B(unit="1/(A.h)") = 4 "Steepness of that zone";
  parameter Units.Resistance R_cell = 0.0023 "Resistance of a cell";
  parameter Units.Time T_leak = 8.64e7 "Time constant of the self-discharge";
  parameter Units.Resistance R_reactor = 0.012 "Resistance of the DC reactor";
  parameter Units.Inductance L_reactor = 3e-4 "Its inductance";
  parameter Units.PerUnit SOC = 0.5 "State of charge at the start";
  parameter Units.PerUnit SOC_min = 0.1 "Where it counts as empty";
  parameter Units.PerUnit SOC_max = 1 "Where it counts as full";
  parameter Units.Time T_taper = 1 "Time constant of the last approach to either";
  final parameter Units.Voltage V_base = series*V_cell "Voltage base";

  input Units.PerUnit v "Voltage of the DC link";
  input Units.PerUnit p_start "Power into the link at the start";
  output Units.PerUnit soc(start=soc0) "State of charge";
  output Units.PerUnit emf "Voltage at no load";
  output Units.PerUnit i = drain.y - leak "Current into the link";
  output Units.PerUnit loss "Power lost in the cells, the reactor and the management's switch";
  output Units.Time energy "Energy in the reactor and, above the start's, in the cells";
  parameter Units.PerUnit v0(fixed=false, start=1) "Voltage of the link at the start";
  parameter Units.PerUnit p_store0(fixed=false) "Power from the cells' store at the start";

  Blocks.LimitedIntegrator drain(
    u=(emf - R*i - v)/L, y_start=p_start/v0 + leak,
    lower=-max(SOC_max - soc, 0)*charge/T_taper, upper=max(soc - SOC_min, 0)*charge/T_taper)
    "The current that empties the cells, which the management limits";

protected
  parameter Units.Resistance Z_base = V_base^2/(1e6*rating) "Impedance base";
  parameter Units.PerUnit R = (R_cell*series/parallel + R_reactor)/Z_base "Whole resistance";
  parameter Units.Time L = L_reactor/Z_base "Inductance";
  parameter Units.Time charge = 3600*capacity*parallel*Z_base/V_base "Charge when full";
  parameter Real steepness = B*capacity "Of the exponential zone, per state of charge";
  parameter Units.PerUnit soc0 = min(max(SOC, 0.02), 1) "SOC, so that a wrong one reaches its assertion";
  // With the charge as the state, a steady discharge would linearize as a growing mode, since the
  // current rises as the voltage falls.
  Units.PerUnit stored "Energy in the cells above the start's, over their charge at nominal voltage";
  Units.PerUnit leak = soc*charge/T_leak "Self-discharge";
  Units.PerUnit blocked = L*(drain.u - der(drain.y)) "Voltage over the management's switch";

initial equation
  stored = 0;
  v0 = (emf + sqrt(emf^2 - 4*R*p_start))/2;
  p_store0 = emf*(p_start/v0 + leak);
  assert(SOC >= 0.02 and SOC <= 1, "SOC must be from 0.02 to 1, where the cells' law holds");

equation
  der(stored) = -emf*drain.y/charge;
  stored*V_cell = V0*(soc - soc0) - Vk*log(soc/soc0)
    + A/steepness*(exp(-steepness*(1 - soc)) - exp(-steepness*(1 - soc0)));
  emf = (V0 - Vk/soc + A*exp(-steepness*(1 - soc)))/V_cell;
  loss = emf*leak + (R*i + blocked)*i;
  energy = L*i^2/2 + charge*stored;
  annotation (Documentation(info="<html>
<p>A pack of equal cells, which feeds a DC link through a reactor. <code>BESS</code> names the
source of the cells' law.</p>
<pre>
emf             = (V0 - Vk/soc + A exp(-B capacity (1 - soc)))/V_cell
L der(drain)    = emf - R i - v
i               = drain - soc charge/T_leak
charge der(soc) = -drain
</pre>
<p>R is the resistance of the cells and the reactor, and <code>charge</code> is the full pack's
charge in per-unit seconds. The management limits <code>drain</code>, so that the state of charge
approaches SOC_min or SOC_max with the time constant T_taper. The state is the stored energy, from
which <code>soc</code> follows. There is no temperature and no ageing.</p>
</html>"));
end Battery;
