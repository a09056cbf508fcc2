within GridHarness.Grid;
model Bus "A node, with a three-phase fault and a voltage phasor measurement"
  parameter Units.PerUnit V = 1 "Guess of the voltage magnitude at the start";
  parameter Units.Angle angle = 0 "Guess of the voltage phase at the start";
  parameter Units.PerUnit X_fault = 1e-4 "Reactance of the fault";
  input Units.PerUnit fault = 0 "1 applies the fault; it scales the fault's admittance";
  Interfaces.Pin pin(vr(start=V*cos(angle)), vi(start=V*sin(angle)))
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
  Interfaces.Measurement voltage(unit="1") "Voltage magnitude";
  Interfaces.Measurement phase(unit="rad") "Voltage phase, wrapped as a PMU reports it";
equation
  pin.ir = fault/X_fault*pin.vi;
  pin.ii = -fault/X_fault*pin.vr;
  voltage = magnitude(pin.vr, pin.vi);
  phase = argument(pin.vr, pin.vi);
  annotation (
    Icon(graphics={
      Rectangle(extent={{-8,-80},{8,80}}, fillPattern=FillPattern.Solid),
      Text(extent={{-150,90},{150,130}}, textString="%name")}),
    Documentation(info="<html>
<p>A node of the network. It reports its voltage phasor, and can be faulted to ground through a
reactance.</p>
<pre>
current into the fault = fault V/(j X_fault)
voltage = |V|,  phase = arg(V), from -pi to pi
</pre>
<p><code>fault</code> scales the fault's admittance, so a value between 0 and 1 gives a milder
fault. A dead bus reports a voltage and a phase of 0. The parameters <code>V</code> and
<code>angle</code> are only guesses, from which the power flow is searched.</p>
<p>Source: the balanced three-phase fault of the textbooks.</p>
</html>"));
end Bus;
