within GridHarness.Grid;
model CIM6 "An induction motor whose load's torque is a polynomial of the speed"
  extends InductionMotor;
  parameter Real A = 1 "Weight of the speed's square";
  parameter Real B = 0 "Weight of the speed";
  parameter Real D = 0 "Weight of the speed to the power of E";
  parameter Real E = 0 "That exponent";
  parameter Real C0 = 0 "Weight of the constant torque";
equation
  shape = A*speed^2 + B*speed + C0 + D*max(speed, 1e-6)^E;
  annotation (Documentation(info="<html>
<p>An induction motor with one or two cages, as a load. <code>InductionMotor</code> has its circuit,
its start and its relay. It drives the torque</p>
<pre>
load torque = T0 (A speed^2 + B speed + C0 + D speed^E)
</pre>
<p>where T0 is found so that the motor starts at rest. Saturation and the starting of a motor are
not modelled.</p>
<p>Source: PSS/E's CIM6BL, known through the help of PowerWorld Simulator.</p>
</html>"));
end CIM6;
