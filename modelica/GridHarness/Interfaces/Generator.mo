within GridHarness.Interfaces;
partial model Generator "A generating unit's part in the power flow"
  extends Switched;
  outer System system;

  parameter Units.PerUnit P = 0 "Active power at the start, on the system base; a guess for the slack";
  parameter Units.PerUnit Q = 0 "Reactive power at the start, on the system base; a guess if it regulates";
  parameter Units.PerUnit V = 1 "Voltage that it holds at the start";
  parameter Boolean regulates = true "Hold V instead of Q";
  parameter Boolean slack = false "Hold the terminal voltage's phase instead of P";
  parameter Boolean leads = false "Other units follow its q0, and so hold V even if it starts open";
  parameter Units.Angle phase = 0 "Phase of the slack's terminal voltage";
  parameter Units.Rating rating = system.base "Base of the unit and its controls";

  // The power flow fixes p0 and q0. Every state follows from them and the terminal voltage.
  // A unit that starts open has the states of one that gives them, and gives nothing.
  parameter Units.PerUnit p0(fixed=false, start=P) "Active power that the power flow finds";
  parameter Units.PerUnit q0(fixed=false, start=Q) "Reactive power that the power flow finds";
  input Units.PerUnit v_held = v "The voltage that V is for, if that is a remote bus's";

protected
  parameter Units.PerUnit scale = rating/system.base "Rating over system base";

initial equation
  if slack then
    pin.vr = V*cos(phase);
    pin.vi = V*sin(phase);
  elseif regulates then
    p0 = P;
    if leads then
      v_held = V;
    else
      in_service*(v_held - V) + (1 - in_service)*(q0 - Q) = 0;
    end if;
  else
    p0 = P;
    q0 = Q;
  end if;
  annotation (Documentation(info="<html>
<p>States a unit's part in the power flow as two initial equations, which fix its powers
<code>p0</code> and <code>q0</code>:</p>
<pre>
the slack:              terminal voltage = V exp(j phase)
a unit that regulates:  p0 = P,  v_held = V
any other unit:         p0 = P,  q0 = Q
</pre>
<p><code>v_held</code> is the terminal voltage, unless it is bound to that of a remote bus. There
are no limits on the reactive power. A regulating unit that starts with its breaker open holds Q
instead of V, unless it <code>leads</code> others. It then has the states of a unit that gives P and
Q, and delivers nothing.</p>
</html>"));
end Generator;
