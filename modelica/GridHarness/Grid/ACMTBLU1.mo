within GridHarness.Grid;
model ACMTBLU1 "Single-phase air conditioners, which stall in a voltage dip"
  extends Interfaces.Switched(energizes=0);
  parameter Units.PerUnit P "Active power at the start, on the system base";
  parameter Units.PerUnit Q = 0 "Reactive power at the start, of the motors and their shunt";
  parameter Units.Time Tstall = 0.033 "Time below Vstall after which the motors stall";
  parameter Units.Time Trestart = 0.4 "Time above Vrst after which some restart";
  parameter Units.Time Tf = 0.05 "Time constant of the frequency's measurement";
  parameter Units.PerUnit CompLF = 1 "Active power at 1 pu of voltage, on the motors' base; 0 for 1";
  parameter Real CompPF = 0.97 "Power factor at 1 pu of voltage and of power";
  parameter Units.PerUnit Vstall = 0.6 "Voltage below which the motors stall";
  parameter Units.PerUnit Rstall = 0.124 "Resistance of a stalled motor";
  parameter Units.PerUnit Xstall = 0.114 "Its reactance";
  parameter Units.PerUnit LFadj = 0 "Rise of Vstall and Vbrk per rise of CompLF above 1";
  parameter Real Kp1 = 0 "Active power above Vbrk: coefficient";
  parameter Real Np1 = 1 "Its exponent";
  parameter Real Kq1 = 6 "Reactive power above Vbrk: coefficient";
  parameter Real Nq1 = 2 "Its exponent";
  parameter Real Kp2 = 12 "Active power below Vbrk: coefficient";
  parameter Real Np2 = 3.2 "Its exponent";
  parameter Real Kq2 = 11 "Reactive power below Vbrk: coefficient";
  parameter Real Nq2 = 2.5 "Its exponent";
  parameter Units.PerUnit Vbrk = 0.86 "Voltage at which a running motor draws least";
  parameter Real Frst = 0.2 "Share of the motors that can restart";
  parameter Units.PerUnit Vrst = 0.9 "Voltage above which they do";
  parameter Units.PerUnit CmpKpf = 1 "Relative change of the active power per change of frequency";
  parameter Units.PerUnit CmpKqf = -3.3 "That of the reactive power, times sqrt(1 - CompPF^2)";
  parameter Units.PerUnit Vc1off = 0.45 "Voltage below which contactors begin to open";
  parameter Units.PerUnit Vc2off = 0.35 "Voltage below which all are open";
  parameter Units.PerUnit Vc1on = 0.5 "Voltage above which all are closed again";
  parameter Units.PerUnit Vc2on = 0.4 "Voltage above which they begin to close";
  parameter Units.Time Tth = 10 "Time constant of the heating";
  parameter Units.PerUnit Th1t = 1.3 "Temperature at which the thermal relays begin to trip";
  parameter Units.PerUnit Th2t = 4.3 "Temperature at which all have tripped";
  parameter Real Fuvr = 0 "Share of the motors that have undervoltage relays";
  parameter Units.PerUnit UVtr1 = 0.8 "First voltage below which those run";
  parameter Units.Time Ttr1 = 0.2 "Time after which they then trip";
  parameter Units.PerUnit UVtr2 = 0.9 "Second voltage below which they run";
  parameter Units.Time Ttr2 = 5 "Time after which they then trip";

  input Units.PerUnit noise = 0 "Relative change of the load's size, and so of P and Q";
  Units.PerUnit p = -g*(pin.vr^2 + pin.vi^2) "Active power delivered, so negative";
  Units.PerUnit q = b*(pin.vr^2 + pin.vi^2) "Reactive power delivered";
  Real closed "Share of the contactors that are closed";
  parameter Units.PerUnit B_shunt(fixed=false) "Susceptance that makes up Q, on the system base";

  Blocks.BusFrequency slip(T=max(Tf, quick), vr=vr_seen + live, vi=vi_seen);
  Blocks.Lag g_running(T=quick, u=loading*(1 + CmpKpf*slip.y)*(p_curve/u^2*(1 - sunk) + G_stall*sunk));
  Blocks.Lag b_running(T=quick, u=-(1 + Kqf*slip.y)*(q_curve/u^2*(1 - sunk) + B_stall*sunk));
  Blocks.Timer stalling(T=Tstall, u=low);
  Blocks.Timer restarting(
    T=Trestart, u=Blocks.ramp(u, Vrst - edge, Vrst)*Blocks.ramp(restartable.stalled.y, 0.05, 0.2));
  Compressors lasting(Rstall=Rstall, Xstall=Xstall, Tth=Tth, Th1t=Th1t, Th2t=Th2t, v=u_motors,
    g_running=g_running.y, b_running=b_running.y, stall=stalling.y) "The motors that stay stalled";
  Compressors restartable(Rstall=Rstall, Xstall=Xstall, Tth=Tth, Th1t=Th1t, Th2t=Th2t, v=u_motors,
    g_running=g_running.y, b_running=b_running.y, stall=stalling.y - restarting.y) "The others";
  Blocks.Timer relay1(used=Fuvr > 0, T=Ttr1, u=1 - Blocks.ramp(u, UVtr1, UVtr1 + edge));
  Blocks.Timer relay2(used=Fuvr > 0, T=Ttr2, u=1 - Blocks.ramp(u, UVtr2, UVtr2 + edge));
  Blocks.Latch tripped(used=Fuvr > 0, u=relay1.y + relay2.y);

protected
  constant Units.Time quick = 1e-3 "Time constant of what the diagram does at once";
  constant Units.PerUnit edge = 1e-3 "Width of a threshold, which keeps its flag from chattering";
  constant Units.PerUnit live = 1e-12 "Gives a dead bus a phase";
  parameter Units.PerUnit loading = if CompLF > 0 then CompLF else 1 "CompLF in force";
  parameter Units.PerUnit v_stall = Vstall + LFadj*(loading - 1) "Vstall in force";
  parameter Units.PerUnit v_break = Vbrk + LFadj*(loading - 1) "Vbrk in force";
  parameter Units.PerUnit G_stall = Rstall/(Rstall^2 + Xstall^2) "Conductance of a stalled motor";
  parameter Units.PerUnit B_stall = Xstall/(Rstall^2 + Xstall^2) "Size of its susceptance";
  parameter Real sine = sqrt(1 - CompPF^2) "Reactive over apparent power at 1 pu";
  parameter Units.PerUnit Kqf = CmpKqf/max(sine, 1e-6) "Relative change of Q per change of frequency";
  parameter Units.PerUnit scale(fixed=false, start=P) "Base of the motors over the system base";

  Units.PerUnit u = sqrt(max(vr_seen^2 + vi_seen^2, 1e-4)) "The voltage, but no less than 0.01";
  Units.PerUnit u_motors = u*Blocks.ramp(closed, 0, 0.01) "The voltage behind the last contactors";
  Units.PerUnit above = max(u - v_break, 1e-12) "How far it is above Vbrk";
  Units.PerUnit below = max(v_break - u, 1e-12) "How far it is below";
  Units.PerUnit p_curve = 1 + Kp1*(above^Np1 - (1 - Vbrk)^Np1) + Kp2*below^Np2
    "Active power of a running motor, over CompLF";
  Units.PerUnit q_curve = sine/CompPF + Kq1*(above^Nq1 - (1 - Vbrk)^Nq1) + Kq2*below^Nq2
    "Its reactive power";
  Real low = 1 - Blocks.ramp(u, v_stall, v_stall + edge) "1 below Vstall";
  Real sunk = low*Blocks.ramp(p_curve - G_stall*u^2, 0, 0.01) "1 where a running motor is an impedance";
  Units.PerUnit size = scale*closed*(1 - Fuvr*tripped.y) "Base of the motors that are switched on";
  Units.PerUnit g = in_service*(1 + noise)*size*((1 - Frst)*lasting.g + Frst*restartable.g) "Conductance";
  Units.PerUnit b = in_service*(1 + noise)*(size*((1 - Frst)*lasting.b + Frst*restartable.b) + B_shunt)
    "Susceptance";

initial equation
  closed = 1;
  scale = P/(loading*p_curve);
  B_shunt = (scale*q_curve - Q)/u^2;
  assert(u > max(v_stall, Vc1off) + edge, "the power flow puts its voltage below Vstall or Vc1off");

equation
  der(closed) = (min(max(closed, Blocks.ramp(u, Vc2on, Vc1on)), Blocks.ramp(u, Vc2off, Vc1off)) - closed)/quick;
  pin.ir = g*pin.vr - b*pin.vi;
  pin.ii = g*pin.vi + b*pin.vr;
  annotation (
    Icon(graphics={
      Ellipse(extent={{-50,-50},{50,50}}),
      Text(extent={{-35,-35},{35,35}}, textString="AC")}),
    Documentation(info="<html>
<p>Many single-phase air conditioners as one load. Their motors have no inertia here: they run on a
static curve, or stall and draw a large current until they restart or trip.</p>
<p>On the motors' base, and with the frequency's deviation &Delta;f, a running motor draws</p>
<pre>
p = CompLF (p0 + Kp |v - Vbrk|^Np) (1 + CmpKpf &Delta;f)
q =        (q0 + Kq |v - Vbrk|^Nq) (1 + CmpKqf &Delta;f/sqrt(1 - CompPF^2))
</pre>
<p>with the coefficients 1 above Vbrk and 2 below it. p0 and q0 make the first brackets 1 and
tan(acos(CompPF)) at 1 pu. After that, Vbrk and Vstall are moved by LFadj (CompLF - 1). Below Vstall,
and where the stalled impedance would draw less active power, that impedance gives the first brackets.
The admittance follows through a lag of 1 ms, which keeps a weak grid solvable. The base is such that
the motors draw P at the start, and a shunt that stays on makes up Q.</p>
<p>After Tstall below Vstall all motors are the impedance Rstall + j Xstall. After Trestart above Vrst
the share Frst runs again. The temperature of each of the two groups is Rstall i<sup>2</sup> through
the lag Tth. Its highest value so far trips a share that rises from 0 at Th1t to 1 at Th2t.
Contactors open in proportion from Vc1off to Vc2off, and close from Vc2on to Vc1on. The share Fuvr
trips for good after Ttr1 below UVtr1, or Ttr2 below UVtr2.</p>
<p>Source: WECC's performance model, known through its implementations in GridPACK and InterPSS.
Where they differ it follows what InterPSS's authors report of PSS/E: the start, LFadj, and relays
and contactors that see the voltage with no filter.</p>
</html>"));
end ACMTBLU1;
