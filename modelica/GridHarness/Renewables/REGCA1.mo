within GridHarness.Renewables;
model REGCA1 "A converter as a source of active and reactive current"
  extends Interfaces.Generator(energizes=0);
  parameter Integer Lvplsw = 1 "1 limits the active current at low voltage";
  parameter Units.Time Tg = 0.02 "Time constant with which the currents follow their commands";
  parameter Units.Rate Rrpwr = 10 "Fastest rise of the active current";
  parameter Units.PerUnit Brkpt = 0.9 "Voltage below which that limit acts";
  parameter Units.PerUnit Zerox = 0.4 "Voltage at which it is zero";
  parameter Units.PerUnit Lvpl1 = 1.22 "Its value at Brkpt";
  parameter Units.PerUnit Volim = 1.2 "Voltage above which reactive current is taken back";
  parameter Units.PerUnit Lvpnt1 = 0.8 "Voltage above which all active current is delivered";
  parameter Units.PerUnit Lvpnt0 = 0.4 "Voltage below which none is";
  parameter Units.PerUnit Iolim = -1.3 "Lowest reactive current that is delivered";
  parameter Units.Time Tfltr = 0.02 "Time constant of the voltage's measurement";
  parameter Units.PerUnit Khv = 0.7 "Reactive current taken back per voltage above Volim";
  parameter Units.Rate Iqrmax = 999 "Fastest rise of the reactive current, if that starts above 0";
  parameter Units.Rate Iqrmin = -999 "Its fastest fall, if it starts below 0";

  input Units.PerUnit p_ref = 0 "Change of the active power set-point, on the system base";
  input Units.PerUnit q_ref = 0 "Change of the set-point of the voltage or, on the rating, of reactive power";
  input Units.PerUnit bus_vr = pin.vr "Voltage that the plant's control regulates, real part";
  input Units.PerUnit bus_vi = pin.vi "Its imaginary part";
  input Units.PerUnit branch_vr = pin.vr "Voltage where it measures the power, real part";
  input Units.PerUnit branch_vi = pin.vi "Its imaginary part";
  input Units.PerUnit branch_ir = -pin.ir "Current there, on the system base, real part";
  input Units.PerUnit branch_ii = -pin.ii "Its imaginary part";
  Interfaces.Measurement p(unit="1") "Active power delivered, on the system base";
  Interfaces.Measurement q(unit="1") "Reactive power delivered, on the system base";

  replaceable FixedCurrents electrical constrainedby Interfaces.ElectricalControl;
  replaceable FixedOrders plant constrainedby Interfaces.PlantControl;

  Blocks.Lag sensor(T=Tfltr, u=v);
  Blocks.LimitedIntegrator active(
    u=min((electrical.ip - active.y)/lag, Rrpwr), y_start=ip0, lower=-unlimited,
    upper=if Lvplsw == 1 then Lvpl1*Blocks.ramp(sensor.y, Zerox, Brkpt) + 100*max(sensor.y - Brkpt, 0)
      else unlimited);
  Units.PerUnit reactive "Reactive current, before any is taken back";
  Units.PerUnit ip = active.y*Blocks.ramp(v, Lvpnt0, Lvpnt1) "Active current delivered";
  Units.PerUnit iq = max(reactive - Khv*max(v - Volim, 0), Iolim) "Reactive current delivered";

protected
  constant Real unlimited = 1e4 "A limit that never acts";
  constant Units.Time quick = 1e-3 "The shortest lag";
  parameter Units.Time lag = max(Tg, quick) "Tg in force";
  parameter Units.PerUnit ip0(fixed=false) "Active current command at the start";
  parameter Units.PerUnit iq0(fixed=false) "Reactive current command at the start";
  parameter Units.PerUnit p_ref0(fixed=false) "p_ref at the start";
  parameter Units.PerUnit q_ref0(fixed=false) "q_ref at the start";
  parameter Units.PerUnit bus_vr0(fixed=false, start=1) "bus_vr at the start";
  parameter Units.PerUnit bus_vi0(fixed=false) "bus_vi at the start";
  Units.PerUnit p_order = plant.p_order "Active power order that the electrical control gets";
  Units.Angle frame "Phase of the active current";

initial equation
  ip0 = p0/(scale*v*max(Blocks.ramp(v, Lvpnt0, Lvpnt1), 1e-3));
  iq0 = q0/(scale*v) + Khv*max(v - Volim, 0);
  reactive = iq0;
  frame = atan2(pin.vi, pin.vr);
  p_ref0 = p_ref;
  q_ref0 = q_ref;
  bus_vr0 = bus_vr;
  bus_vi0 = bus_vi;
  assert(q0/(scale*v) >= Iolim, "the power flow puts its reactive current below Iolim");

equation
  // Currents that turned with the voltage at once would leave a fault nearby with no solution.
  der(frame) = (vi_seen*cos(frame) - vr_seen*sin(frame))/(quick*max(v, 0.1));
  der(reactive) = Blocks.limit((electrical.iq - reactive)/lag,
    if q0 < 0 and Iqrmin < 0 then Iqrmin else -unlimited,
    if q0 > 0 and Iqrmax > 0 then Iqrmax else unlimited);
  pin.ir = -in_service*scale*(ip*cos(frame) + iq*sin(frame));
  pin.ii = -in_service*scale*(ip*sin(frame) - iq*cos(frame));
  p = -(pin.vr*pin.ir + pin.vi*pin.ii);
  q = -(pin.vi*pin.ir - pin.vr*pin.ii);
  electrical.v = v;
  electrical.pe = (p + (1 - in_service)*p0)/scale;
  electrical.qe = (q + (1 - in_service)*q0)/scale;
  electrical.p_order = p_order;
  electrical.q_order = plant.q_order;
  electrical.ip0 = ip0;
  electrical.iq0 = iq0;
  plant.vr = in_service*bus_vr + (1 - in_service)*bus_vr0;
  plant.vi = in_service*bus_vi + (1 - in_service)*bus_vi0;
  plant.ir = in_service*branch_ir/scale;
  plant.ii = in_service*branch_ii/scale;
  plant.p = in_service*(branch_vr*branch_ir + branch_vi*branch_ii)/scale;
  plant.q = in_service*(branch_vi*branch_ir - branch_vr*branch_ii)/scale;
  plant.p_ref = (p_ref - p_ref0)/scale;
  plant.q_ref = q_ref - q_ref0;
  plant.p_order0 = electrical.p_order0;
  plant.q_order0 = electrical.q_order0;
  assert(pin.vr^2 + pin.vi^2 < 100^2, "it is cut off from the grid, so its breaker must open too");
  annotation (
    Icon(graphics={
      Ellipse(extent={{-50,-50},{50,50}}),
      Line(points={{-35,-35},{35,35}}),
      Text(extent={{-40,0},{0,40}}, textString="~"),
      Text(extent={{0,-40},{40,0}}, textString="=")}),
    Documentation(info="<html>
<p>The converter of a generic wind or solar plant. It injects the currents that the control in its
slot <code>electrical</code> commands, and that control takes its orders from the slot
<code>plant</code>. On the plant's rating:</p>
<pre>
active   = ip command/(1 + s Tg), rising by at most Rrpwr a second
reactive = iq command/(1 + s Tg)
ip       = active ramp(v, Lvpnt0, Lvpnt1)
iq       = max(reactive - Khv max(v - Volim, 0), Iolim)
current delivered = (ip - j iq) exp(j frame)
</pre>
<p><code>ramp</code> rises from 0 to 1 between its two points. With <code>Lvplsw = 1</code>,
<code>active</code> has a ceiling that follows the voltage filtered by Tfltr: it rises from 0 at
Zerox to Lvpl1 at Brkpt, and steeply beyond. Iqrmax limits the rise of <code>reactive</code> if the
reactive power starts above 0, and Iqrmin its fall if that starts below 0.</p>
<p>The frame follows the terminal voltage's phase through a lag of 1 ms, and not at once, so that a
fault nearby has a solution. Tg is at least 1 ms. The record's field Accel is not used.</p>
<p>Source: WECC's REGC_A, with the fields of PSS/E's REGCA1.</p>
</html>"));
end REGCA1;
