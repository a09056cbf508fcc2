package Events "Models with events, each of which has a closed form"
  model Ball
    output Real h(start=1, fixed=true);
    output Real v(start=0, fixed=true);
    output Integer bounces(start=0, fixed=true);
    discrete output Real landed(start=-1, fixed=true) "The time of the last bounce";
  equation
    der(h) = v;
    der(v) = -9.81;
    when h < 0 then
      reinit(v, -0.8*pre(v));
      bounces = pre(bounces) + 1;
      landed = time;
    end when;
  end Ball;

  model Timed "Time events"
    parameter Real begin = 0.514;
    Real since = time - begin;
    output Real pulse(start=0, fixed=true);
    output Real train(start=0, fixed=true);
    output Integer ticks(start=0, fixed=true);
    output Integer doubled(start=0, fixed=true) "Events at 0.01 s, 0.02 s, 0.04 s, ...";
    discrete output Real last;
    discrete Real next(start=0.01, fixed=true);
    output Integer stairs = integer(3.31 - 7*time);
  equation
    der(pulse) = if since > 0 and since < 0.005 then 200 else 0;
    der(train) = if mod(time, 0.0137) < 0.001 then 1 else 0;
    when sample(0, 0.1) then
      ticks = pre(ticks) + 1;
    end when;
    when time >= pre(next) then
      next = 2*pre(next);
      doubled = pre(doubled) + 1;
      last = time;
    end when;
  end Timed;

  model Brief "Crossings that come back within one step"
    Real x(start=-0.507, fixed=true);
    Real z(start=-1) "Found by Newton's method";
    output Real window(start=0, fixed=true);
    output Real implicit(start=0, fixed=true);
    output Real crests(start=0, fixed=true);
    output Real tip(start=0, fixed=true);
  equation
    der(x) = 1;
    z^3 + z = 4*x;
    der(window) = if x^2 < 1e-6 then 1 else 0;
    der(implicit) = if abs(z - 0.5) < 0.001 then 1 else 0;
    der(crests) = if sin(200*time) > 0.99 then 1 else 0;
    der(tip) = if max(0, 0.004 - abs(x - 0.2)) > 0 then 1 else 0;
  end Brief;

  model Limits "Hysteresis, limiters, and relations that start on their thresholds"
    Real u = sin(5*time);
    output Boolean on(start=false, fixed=true);
    output Real clamped(start=0, fixed=true);
    output Real state(start=0, fixed=true) "It winds up, and is set back when it turns";
    output Real frozen(start=0, fixed=true) "Only hysteresis solves its equation at the limit";
    output Real pinned "At its limit, the argument of its relation stays on the threshold";
    output Real tank(start=0.25, fixed=true);
    output Real ramp(start=0, fixed=true);
    output Integer alarms(start=0, fixed=true);
    Real rest(start=0.3);
    Real z(start=1);
  initial equation
    der(rest) = 0;
  equation
    on = u > 0.5 or pre(on) and u > -0.5;
    der(clamped) = if clamped >= 0.1 and u > 0 then 0 else u;
    der(frozen) = if frozen > 0.1 and der(frozen) > 0 then 0 else 1;
    pinned = if pinned > 0.5 then 0.5 else u;
    der(state) = u;
    when state > 0.1 and u < 0 then
      reinit(state, 0.1);
    end when;
    der(tank) = if tank > 0 then -2*sqrt(tank) else 0;
    der(ramp) = if ramp > 0 then 2 else 1;
    z^3 + z = 7*rest;
    der(rest) = 0.7 - z;
    when {der(rest) > 0, der(rest) < 0} then
      alarms = pre(alarms) + 1;
    end when;
  end Limits;

  model Sliding "A limiter whose limit moves away, and a flow through its flat point"
    output Real x(start=0, fixed=true);
    output Real z(start=1);
  equation
    der(x) = if x >= 0.2 + 0.5*time then 0 else 3;
    (if z > 0 then z^2 else -z^2) = 0.503 - time;
  end Sliding;

  model Start "The rules of the start, and the iteration within an event"
    output Integer once(start=5, fixed=true);
    output Integer unfired(start=0, fixed=true);
    output Integer after(start=0, fixed=true);
    discrete output Real given;
    discrete output Real open(start=7);
    output Real x(start=0);
    output Real kept(start=1) "Both signs solve its equation";
    output Integer first(start=0, fixed=true);
    output Integer second(start=0, fixed=true);
    output Real a(start=1, fixed=true);
    output Real b(start=2, fixed=true);
    output Real moved(start=0, fixed=true);
  initial equation
    given = 2*x;
    der(x) = 0;
  equation
    der(x) = if x > 1 then 3 - x else 2 - x;
    kept = if kept > 0 then 1 else -1;
    when initial() then
      once = pre(once) + 1;
    end when;
    when x > 1 then
      unfired = pre(unfired) + 1;
    end when;
    when not initial() then
      after = pre(after) + 1;
    end when;
    when time > 0.5 then
      given = pre(given) + 1;
      open = pre(open) + 1;
      first = 1;
      reinit(a, pre(b));
      reinit(b, pre(a));
    end when;
    when pre(first) == 1 then
      second = pre(second) + 10*first;
    end when;
    der(a) = 0;
    der(b) = 0;
    der(moved) = if a > 1.5 then 1 else 0;
  end Start;

  model Delays
    parameter Real length = 0.123;
    output Real wave = delay(sin(5*time), length);
    output Real varying = delay(sin(5*time), 0.2 + 0.1*sin(3*time), 0.3);
    output Real area(start=0, fixed=true) "Of a delayed pulse of 1 ms";
    output Real x(start=1, fixed=true);
  equation
    der(area) = delay(if time > 0.3 and time < 0.301 then 1000 else 0, length);
    der(x) = -delay(x, 0.5);
  end Delays;

  model Inputs
    input Real u;
    input Integer gear;
    input Boolean button;
    output Real y = if u > 0 then 1 else -1;
    output Integer presses(start=0, fixed=true);
    discrete output Real shifted(start=0, fixed=true);
    output Real x(start=0, fixed=true);
    Real slope = if x > 1e-5 then 10*x else 2*x;
  equation
    der(x) = if u > 0 then 3 - 3*x else -x;
    when button then
      presses = pre(presses) + 1;
    end when;
    when change(gear) then
      shifted = time + 10*pre(gear);
    end when;
  end Inputs;

  model Messages
    parameter Integer fault = 0;
    output Real x(start=0.5, fixed=true);
    Boolean flips(start=false, fixed=true);
    Real y;
  equation
    der(x) = if fault == 1 and x < 0.6 or fault <> 1 then 1 else -1;
    flips = if time > 0.25 and fault > 1.5 and fault < 2.5 then not pre(flips) else false;
    y = if y > 0 and time > 0.25 and fault > 2.5 and fault < 3.5 then -1 else 1;
    assert(sin(10*time) < 0.5, "high", AssertionLevel.warning);
    when x > 0.75 then
      assert(fault < 3.5 or fault > 4.5, "x is " + String(x));
    end when;
    when x > 1.2345 then
      terminate("done at " + String(x));
    end when;
    when terminal() then
      assert(fault < 4.5, "the end");
    end when;
  end Messages;

  model Fault "A source behind a reactance, a load that is written in power, and a bolted fault"
    output Real vr(start=1);
    output Real vi;
    Real ir;
    Real ii;
    Real share = if vr^2 + vi^2 < 0.49 then (vr^2 + vi^2)/0.49 else 1;
    Real other(start=1) "It jumps while the fault is on";
    Real b = if time >= 0.1 and time < 0.2 then 1e5 else 0;
  equation
    other^3 + other = if time > 0.15 then 30 else 2;
    vr*ir + vi*ii = 0.8*share;
    vi*ir - vr*ii = 0;
    vr = 1 + 0.3*(ii - b*vr);
    vi = -0.3*(ir + b*vi);
  end Fault;

  model All "For a saved state"
    extends Inputs;
    Ball ball;
    Timed timed;
    Limits limits;
    Delays delays;
    Brief brief;
  end All;
end Events;
