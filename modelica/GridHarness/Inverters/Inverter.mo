within GridHarness.Inverters;
model Inverter "An inverter on an ideal DC source, which follows the grid or forms it"
  extends Converter(energizes=forms);
  parameter Units.PerUnit P = 0 "Active power at the start, on the system base";
  parameter Units.PerUnit Q = 0 "Reactive power at the start, on the system base";
  parameter Units.PerUnit V = 1 "Voltage that it holds instead, if it starts islanded";
  parameter Units.PerUnit KV = 0 "Reactive power per voltage error while it follows";
  parameter Units.Time T_order = 0.02 "Time constant of the power orders while it follows";

  input Units.PerUnit forming = 0 "1 makes it form the grid";
  input Units.PerUnit islanded = 0 "1 makes it form the grid and, at the start, be the slack";
  input Units.PerUnit p_ref = 0 "Change of the active power set-point, on the system base";
  input Units.PerUnit q_ref = 0 "Change of the reactive power set-point, on the system base";
  input Units.PerUnit v_ref = 0 "Change of the voltage set-point";
  Interfaces.Measurement frequency(unit="Hz") "Frequency at the terminals, by the PLL";

  // The control that is not in charge tracks the other, so a transfer moves no current by itself.
  Blocks.Lag activeOrder(T=T_order, u=forms*pr + (1 - forms)*p_set);
  Blocks.Lag reactiveOrder(T=T_order, u=forms*qr + (1 - forms)*(q_set + KV*(v_set - v)));
  Following follower(
    vr=vr_seen, vi=vi_seen, p_order=Blocks.limit(activeOrder.y, p_least, p_most), q_order=reactiveOrder.y);
  Forming former(
    in_charge=forms, grid_slip=follower.pll.slip, vr=vr_seen, vi=vi_seen, ir=ir, ii=ii,
    ir_start=ir0, ii_start=ii0, p_set=Blocks.limit(p_set, p_least, p_most), q_set=q_set, v_set=v_set);

  // A DC side that is not ideal binds these.
  input Units.PerUnit p_held = p0 "The power that P is for";
  input Units.PerUnit p_least = -I_max "Lowest active power that may be ordered";
  input Units.PerUnit p_most = I_max "Highest active power that may be ordered";
  input Units.PerUnit supply = 1 "Share of I_max that is at hand while it forms";

protected
  parameter Units.PerUnit p_set0(fixed=false) "Active power set-point without p_ref";
  parameter Units.PerUnit q_set0(fixed=false) "Reactive power set-point without q_ref";
  parameter Units.PerUnit v_set0(fixed=false, start=1) "Voltage set-point without v_ref";
  Units.PerUnit p_set = p_set0 + p_ref/scale "Active power set-point";
  Units.PerUnit q_set = q_set0 + q_ref/scale "Reactive power set-point";
  Units.PerUnit v_set = v_set0 + v_ref "Voltage set-point";
  Units.PerUnit alone = noEvent(if islanded > 0.5 then 1 else 0) "1 while it is islanded";
  Units.PerUnit forms = in_service*noEvent(if forming > 0.5 then 1 else alone) "1 while it forms the grid";
  Units.Angle lead = follower.pll.angle - frame "Lead of the PLL's frame";

initial equation
  alone*pin.vi + (1 - alone)*(p_held - P - p_ref) = 0;
  alone*(pin.vr - V) + (1 - alone)*(q0 - Q - q_ref) = 0;
  p_set0 = pr0 - p_ref/scale;
  q_set0 = qr0 - q_ref/scale;
  v_set0 = v - v_ref;

equation
  frame = former.angle;
  ceiling = I_max*(1 - forms*(1 - supply));
  // With this order the current loops put the excess voltage across the reactor.
  id_order = forms*(dLoop.y + former.excess_d*T_current/L)
    + (1 - forms)*(follower.id*cos(lead) - follower.iq*sin(lead));
  iq_order = forms*(qLoop.y + former.excess_q*T_current/L)
    + (1 - forms)*(follower.id*sin(lead) + follower.iq*cos(lead));
  frequency = system.frequency*(1 + follower.pll.slip);
  annotation (
    Icon(graphics={Text(extent={{5,-45},{45,-5}}, textString="=")}),
    Documentation(info="<html>
<p>A <code>Converter</code> with both a <code>Following</code> and a <code>Forming</code> control.
It forms the grid while <code>forming</code> or <code>islanded</code> is 1. The current order
is:</p>
<pre>
following:  the currents of Following, for the powers
            p_order = p_set/(1 + s T_order)
            q_order = (q_set + KV (v_set - v))/(1 + s T_order)
forming:    i + excess T_current/L, with the excess voltage of Forming
</pre>
<p>The set-points are found at the start, and <code>p_ref</code>, <code>q_ref</code> and
<code>v_ref</code> add to them. The control that is not in charge tracks the other, so a switch
moves no current. In the power flow the inverter holds P and Q, or is the slack if it starts
islanded.</p>
<p>Source: chapter 7 of F. Al Hasnain's dissertation, <i>Power System Oscillation Identification,
Classification and Control Based on Subspace Identification</i>. Its grid-forming control has a PI
voltage loop that orders the current, and no current limit. Here the capacitor is a phasor
admittance, so a virtual impedance takes that loop's place. The gains and the filter are this
library's own.</p>
</html>"));
end Inverter;
