within GridHarness.Renewables;
partial block Electrical "What REECA1 and REECB1 share"
  extends Interfaces.ElectricalControl;
  parameter Integer PFFLAG = 0 "1 holds the power factor instead of the reactive power";
  parameter Integer VFLAG = 1 "1 sets the voltage order by a reactive power control; 0 takes it as given";
  parameter Integer QFLAG = 0 "1 sets the reactive current by a voltage control; 0 by the power order";
  parameter Integer PQFLAG = 0 "1 gives the active current priority, and 0 the reactive";
  parameter Units.PerUnit Vdip = 0.9 "Voltage below which the controls freeze";
  parameter Units.PerUnit Vup = 1.1 "Voltage above which they freeze";
  parameter Units.Time Trv = 0.02 "Time constant of the voltage's measurement";
  parameter Units.PerUnit dbd1 = 0 "Lower edge of the injection's deadband";
  parameter Units.PerUnit dbd2 = 0 "Its upper edge";
  parameter Units.PerUnit Kqv = 0 "Injected reactive current per voltage error";
  parameter Units.PerUnit Iqh1 = 1.1 "Highest injection";
  parameter Units.PerUnit Iql1 = -1.1 "Lowest injection";
  parameter Units.PerUnit Vref0 = 0 "The injection's reference; 0 for the voltage at the start";
  parameter Units.Time Tp = 0.05 "Time constant of the active power's measurement";
  parameter Units.PerUnit QMax = 0.44 "Highest order of the reactive power control";
  parameter Units.PerUnit QMin = -0.44 "Its lowest order";
  parameter Units.PerUnit VMAX = 1.1 "Highest voltage order";
  parameter Units.PerUnit VMIN = 0.9 "Lowest voltage order";
  parameter Units.PerUnit Kqp = 0 "Proportional gain of the reactive power control";
  parameter Units.Rate Kqi = 0.1 "Its integral gain";
  parameter Units.PerUnit Kvp = 0 "Proportional gain of the voltage control";
  parameter Units.Rate Kvi = 40 "Its integral gain";
  parameter Units.Time Tiq = 0.02 "Time constant of the reactive current, without that control";
  parameter Units.Rate dPmax = 99 "Fastest rise of the active power order";
  parameter Units.Rate dPmin = -99 "Its fastest fall";
  parameter Units.PerUnit PMAX = 1 "Highest active power order";
  parameter Units.PerUnit PMIN = 0 "Lowest active power order";
  parameter Units.PerUnit Imax = 1.3 "Limit of the current's magnitude";
  parameter Units.Time Tpord = 0.02 "Time constant of the active power order";

  Blocks.Lag sensor(T=Trv, u=v);
  Blocks.Lag power(T=if PFFLAG == 1 then Tp else 0, u=pe);
  Blocks.Limiter reactiveOrder(lower=QMin, upper=QMax, u=if cascaded then q_wanted else QMin);
  Blocks.GatedPI reactiveControl(
    used=cascaded, KP=Kqp, KI=Kqi, lower=VMIN, upper=VMAX, gate=1 - dip, y_start=v0,
    u=reactiveOrder.y - qe);
  Blocks.Limiter voltageOrder(lower=VMIN, upper=VMAX, u=if direct then v_bias + q_order else VMIN);
  Blocks.GatedPI voltageControl(
    used=QFLAG == 1, KP=Kvp, KI=Kvi, lower=-iq_max, upper=iq_max, gate=1 - dip, y_start=iq_base0,
    u=(if direct then voltageOrder.y else reactiveControl.y) - sensor.y);
  Blocks.LimitedIntegrator activeOrder(
    lower=PMIN, upper=PMAX, y_start=p_order0,
    u=(1 - dip)*Blocks.limit((p_order - activeOrder.y)/max(Tpord, 1e-3), dPmin, dPmax));
  Blocks.Limiter activeLimit(lower=0, upper=ip_max, u=activeOrder.y/divisor);
  Blocks.Limiter reactiveLimit(lower=-iq_max, upper=iq_max, u=iq_base + injection);

  Units.PerUnit dip = 1 - Blocks.ramp(v, Vdip - edge, Vdip) + Blocks.ramp(v, Vup, Vup + edge)
    "1 while the voltage is out of its band";
  Units.PerUnit iq_base "Reactive current without the injection";
  Units.PerUnit injection "Reactive current that is added";
  Units.PerUnit ip_max "Limit of the active current";
  Units.PerUnit iq_max "Limit of the reactive current";

protected
  constant Units.PerUnit edge = 0.005 "Width of the band's edges, which keeps the flag from chattering";
  parameter Boolean cascaded = QFLAG == 1 and VFLAG == 1 "Reactive power control sets the voltage order";
  parameter Boolean direct = QFLAG == 1 and VFLAG == 0 "q_order is a voltage";
  parameter Units.PerUnit v_bias = 0 "Added to a voltage order from outside";
  parameter Units.PerUnit v0(fixed=false, start=1) "Voltage at the start";
  parameter Units.PerUnit iq_base0(fixed=false) "iq_base at the start";
  parameter Units.PerUnit q_wanted0(fixed=false) "q_wanted at the start";
  parameter Units.PerUnit tangent(fixed=false) "Reactive over active power at the start";
  Units.PerUnit divisor = max(sensor.y, 0.01) "Voltage that turns power into current";
  Units.PerUnit q_wanted = if PFFLAG == 1 then tangent*power.y else q_order "Reactive power to deliver";
  Units.PerUnit support = Blocks.limit(
    Kqv*Blocks.deadband((if Vref0 > 0 then Vref0 else v0) - sensor.y, dbd1, dbd2), Iql1, Iqh1)
    "The injection that the voltage asks for";
  Units.PerUnit ip_room = if PQFLAG == 1 then Imax else sqrt(max(Imax^2 - iq^2, 1e-8))
    "What Imax leaves to the active current";
  Units.PerUnit iq_room = if PQFLAG == 1 then sqrt(max(Imax^2 - ip^2, 1e-8)) else Imax
    "What Imax leaves to the reactive current";

initial equation
  v0 = v;
  iq_base0 = iq0 - injection;
  q_wanted0 = if QFLAG == 1 then qe else iq_base0*v0;
  tangent = q_wanted0/max(pe, 1e-6);
  if QFLAG <> 1 then
    iq_base = iq_base0;
  end if;
  assert(PFFLAG <> 1 or pe >= 1e-6 or abs(qe) < 1e-9, "it has no active power to hold a power factor by");

equation
  if QFLAG == 1 then
    iq_base = voltageControl.y;
  else
    der(iq_base) = (1 - dip)*(q_wanted/divisor - iq_base)/max(Tiq, 1e-3);
  end if;
  p_order0 = ip0*v0;
  q_order0 = if direct then v0 - v_bias else q_wanted0;
  ip = activeLimit.y;
  iq = reactiveLimit.y;
  annotation (Documentation(info="<html>
<p>Turns a plant's orders into current commands. With the measured voltage
<code>vm = v/(1 + s Trv)</code>:</p>
<pre>
ip       = (p_order/(1 + s Tpord))/vm, clamped to 0 and ip_max
iq       = iq_base + injection, clamped to -iq_max and iq_max
support  = Kqv deadband(Vref0 - vm, dbd1, dbd2), clamped to Iql1 and Iqh1
q_wanted = q_order, or with PFFLAG = 1, (qe/pe at the start) pe/(1 + s Tp)
</pre>
<p>The lagged power order lies within PMIN and PMAX, and its rate within dPmin and dPmax. Two flags
choose the reactive control:</p>
<pre>
QFLAG = 0:      iq_base = (q_wanted/vm)/(1 + s Tiq)
QFLAG = 1:      iq_base = (Kvp + Kvi/s) (v_order - vm), within -iq_max and iq_max
  VFLAG = 1:    v_order = (Kqp + Kqi/s) ((q_wanted, clamped to QMin and QMax) - qe)
  VFLAG = 0:    v_order = q_order + v_bias
</pre>
<p><code>v_order</code> lies within VMIN and VMAX. The current that PQFLAG gives priority may reach
Imax, and the other has what is left of that magnitude. A model gives <code>injection</code>,
<code>ip_max</code> and <code>iq_max</code>.</p>
<p>While v is below Vdip or above Vup, the integrals and the lags of Tpord and Tiq freeze. They do
so across 0.005 pu, so that the flag does not chatter. Tpord and Tiq are at least 1 ms, and
<code>Vref0 = 0</code> means the voltage at the start.</p>
</html>"));
end Electrical;
