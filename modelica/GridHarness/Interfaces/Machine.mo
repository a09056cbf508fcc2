within GridHarness.Interfaces;
partial model Machine "Rotor, stator, controls and power flow of a synchronous machine"
  extends Generator;

  parameter Units.Time H "Inertia constant";
  parameter Units.PerUnit D = 0 "Damping torque per speed deviation";
  parameter Units.PerUnit Ra = 0 "Armature resistance";
  parameter Boolean turbine_power = system.turbine_power
    "Divide the turbine's power by the speed to get its torque";

  input Units.PerUnit v_ref = 0 "Change of the voltage set-point";
  input Units.PerUnit p_ref = 0 "Change of the power set-point, on the system base";
  Measurement angle(unit="rad") "Rotor angle";
  Measurement speed(unit="1", start=1) "Rotor speed";
  Measurement p(unit="1") "Active power delivered, on the system base";
  Measurement q(unit="1") "Reactive power delivered, on the system base";

  replaceable Exciters.Manual exciter constrainedby Exciter(set_point=v_ref);
  replaceable Governors.Manual governor constrainedby Governor(pe=te, rating=rating);
  replaceable Stabilizers.None stabilizer constrainedby Stabilizer;

protected
  parameter Units.PerUnit Xds "Reactance behind which eq stands";
  parameter Units.PerUnit Xqs "Reactance behind which ed stands";

  parameter Units.PerUnit ir0(fixed=false, start=(P*cos(phase) + Q*sin(phase))/(scale*V))
    "Current delivered at the start, real part";
  parameter Units.PerUnit ii0(fixed=false, start=(P*sin(phase) - Q*cos(phase))/(scale*V))
    "Current delivered at the start, imaginary part";
  parameter Units.PerUnit vd_start(fixed=false) "vd at the start";
  parameter Units.PerUnit vq_start(fixed=false) "vq at the start";
  parameter Units.PerUnit id0(fixed=false) "id at the start";
  parameter Units.PerUnit iq0(fixed=false) "iq at the start";
  parameter Units.PerUnit ed0(fixed=false) "ed at the start";
  parameter Units.PerUnit eq0(fixed=false) "eq at the start";
  parameter Units.PerUnit Xq0(fixed=false) "Reactance behind which the q axis lies at the start";
  parameter Units.PerUnit efd0(fixed=false) "Field voltage at the start";
  parameter Units.PerUnit pm0(fixed=false) "Mechanical power at the start";

  Units.PerUnit ed "Internal voltage, d axis";
  Units.PerUnit eq "Internal voltage, q axis";
  Units.PerUnit ifd "Field current, in the base in which it equals the steady field voltage";
  Units.PerUnit vd = in_service*(pin.vr*sin(angle) - pin.vi*cos(angle)) + (1 - in_service)*vd_start
    "Terminal voltage, d axis";
  Units.PerUnit vq = in_service*(pin.vr*cos(angle) + pin.vi*sin(angle)) + (1 - in_service)*vq_start
    "Terminal voltage, q axis";
  Units.PerUnit id = (Ra*(ed - vd) + Xqs*(eq - vq))/(Ra^2 + Xds*Xqs) "Stator current, d axis";
  Units.PerUnit iq = (Ra*(eq - vq) - Xds*(ed - vd))/(Ra^2 + Xds*Xqs) "Stator current, q axis";
  Units.PerUnit te = (vd + Ra*id)*id + (vq + Ra*iq)*iq "Air-gap torque";

initial equation
  ir0 = (p0*pin.vr + q0*pin.vi)/(scale*v^2);
  ii0 = (p0*pin.vi - q0*pin.vr)/(scale*v^2);
  angle = atan2(pin.vi + Ra*ii0 + Xq0*ir0, pin.vr + Ra*ir0 - Xq0*ii0);
  speed = 1;
  vd_start = pin.vr*sin(angle) - pin.vi*cos(angle);
  vq_start = pin.vr*cos(angle) + pin.vi*sin(angle);
  id0 = ir0*sin(angle) - ii0*cos(angle);
  iq0 = ir0*cos(angle) + ii0*sin(angle);
  ed0 = vd + Ra*id0 - Xqs*iq0;
  eq0 = vq + Ra*iq0 + Xds*id0;
  efd0 = ifd;
  pm0 = te;

equation
  der(angle) = in_service*system.omega*(speed - 1);
  der(speed) = in_service*((governor.pm - D*(speed - 1))/(if turbine_power then speed else 1) - te)/(2*H);
  pin.ir = -in_service*scale*(id*sin(angle) + iq*cos(angle));
  pin.ii = -in_service*scale*(iq*sin(angle) - id*cos(angle));
  p = in_service*scale*(vd*id + vq*iq);
  q = in_service*scale*(vq*id - vd*iq);
  exciter.v = v;
  exciter.vs = stabilizer.vs + v_ref;
  exciter.ifd = ifd;
  exciter.vd = vd;
  exciter.vq = vq;
  exciter.id = id;
  exciter.iq = iq;
  exciter.efd0 = efd0;
  governor.slip = speed - 1;
  governor.p_ref = p_ref/scale;
  governor.pm0 = pm0;
  stabilizer.slip = speed - 1;
  stabilizer.pe = te;
  stabilizer.pm = governor.pm;
  stabilizer.v = v;
  stabilizer.vr = vr_seen;
  stabilizer.vi = vi_seen;
  assert(H > 0 and rating > 0, "H and rating must be positive");

  annotation (
    Icon(graphics={
      Ellipse(extent={{-50,-50},{50,50}}),
      Line(points={{-30,0},{-15,25},{0,0},{15,-25},{30,0}}, smooth=Smooth.Bezier)}),
    Documentation(info="<html>
<p>What all synchronous machines share: the swing equation, the stator, and slots for an exciter, a
governor and a stabilizer. On the machine's rating, with the mechanical power pm:</p>
<pre>
der(angle)     = omega (speed - 1)
2 H der(speed) = pm - D (speed - 1) - te
vd + j vq      = j exp(-j angle) V
vd             = ed - Ra id + Xqs iq
vq             = eq - Ra iq - Xds id
te             = (vd + Ra id) id + (vq + Ra iq) iq
</pre>
<p>With <code>turbine_power</code>, the term <code>pm - D (speed - 1)</code> is divided by the
speed.</p>
<p>Stator transients are left out, and the speed counts as 1 in the stator equations. So it does
between the turbine's power and its torque, unless <code>turbine_power</code> is set.
A machine model adds the equations of <code>ed</code>, <code>eq</code> and
<code>ifd</code>, and the initial equations of its own states and of <code>Xq0</code>.</p>
<p>When the breaker opens, <code>angle</code> and <code>speed</code> keep their last values, and the
windings and controls see the terminal voltage of the start.</p>
</html>"));
end Machine;
