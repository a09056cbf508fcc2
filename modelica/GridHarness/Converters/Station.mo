within GridHarness.Converters;
model Station "The AC side of an average-value converter, per unit on the system base"
  extends Interfaces.Switched(energizes=0);
  parameter Units.PerUnit R "Resistance of the reactor";
  parameter Units.Time L "Its inductance";
  parameter Units.PerUnit KP "Proportional gain of the current control";
  parameter Units.Rate KI "Its integral gain";
  parameter Units.PerUnit KP_pll "Proportional gain of the PLL";
  parameter Units.Rate KI_pll "Its integral gain";
  parameter Units.Time T_pll "Its filter time constant";
  parameter Units.PerUnit I_max "Limit of the current reference on each axis";
  parameter Units.PerUnit V_low "Below this voltage the current references rise no further";
  input Units.PerUnit p_order "Active power to deliver";
  input Units.PerUnit q_order "Reactive power to deliver";
  input Units.PerUnit p_start "p_order at the start";
  PLL pll(KP=KP_pll, KI=KI_pll, T=T_pll, vr=vr_seen, vi=vi_seen);
  Units.PerUnit divisor = max(pll.vd, V_low) "Voltage that turns power into current";
  Blocks.Limiter activeLimit(lower=-I_max, upper=I_max, u=p_order/divisor);
  Blocks.Limiter reactiveLimit(lower=-I_max, upper=I_max, u=-q_order/divisor);
  CurrentLoop d(R=R, L=L, KP=KP, KI=KI, y_start=p_start/max(v, V_low), u=activeLimit.y);
  CurrentLoop q(R=R, L=L, KP=KP, KI=KI, y_start=-q_order/max(v, V_low), u=reactiveLimit.y);
  // The decoupling terms carry no active power.
  Units.PerUnit p_dc = in_service*((pll.vd + d.drop)*d.y + (pll.vq + q.drop)*q.y)
    "Power taken from the DC side";
  Units.PerUnit p_rest = v*d.y_start + R*(d.y_start^2 + q.y_start^2) "p_dc at rest";
equation
  pin.ir = -in_service*(d.y*cos(pll.angle) - q.y*sin(pll.angle));
  pin.ii = -in_service*(d.y*sin(pll.angle) + q.y*cos(pll.angle));
  assert(pin.vr^2 + pin.vi^2 < 100^2, "it is cut off from the grid, so its breaker must open too");
  annotation (Documentation(info="<html>
<p>One end of <code>HVDC</code>. A <code>PLL</code> gives the frame, and a <code>CurrentLoop</code>
on each axis follows these orders:</p>
<pre>
id order =  p_order/max(vd, V_low), clamped to -I_max and I_max
iq order = -q_order/max(vd, V_low), clamped likewise
p_dc     = (vd + drop_d) id + (vq + drop_q) iq
</pre>
<p><code>p_dc</code> is the power taken from the DC side, which includes the reactor's loss and the
change of its energy. There is no switching and no modulation limit.</p>
<p>Source: the converters of S. Boersma and others, <i>Probing signal design for enhanced damping
estimation in power networks</i>, 2021, but for the limit of the current.</p>
</html>"));
end Station;
