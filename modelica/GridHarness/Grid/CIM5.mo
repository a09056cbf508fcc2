within GridHarness.Grid;
model CIM5 "An induction motor whose load's torque is a power of the speed"
  extends InductionMotor;
  parameter Real D = 2 "Exponent of the speed";
equation
  shape = max(speed, 1e-6)^D;
  annotation (Documentation(info="<html>
<p>An induction motor with one or two cages, as a load. <code>InductionMotor</code> has its circuit,
its start and its relay. It drives the torque</p>
<pre>
load torque = T0 speed^D
</pre>
<p>where T0 is found so that the motor starts at rest. Saturation and the starting of a motor are
not modelled.</p>
<p>Source: PSS/E's CIM5BL, known through the help of PowerWorld Simulator.</p>
</html>"));
end CIM5;
