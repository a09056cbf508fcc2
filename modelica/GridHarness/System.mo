within GridHarness;
model System "Bases that a whole network shares"
  parameter Units.Frequency frequency = 60 "Nominal frequency";
  parameter Units.Rating base = 100 "Power base";
  parameter Boolean widen_limits = false "Move a limit that the power flow violates, instead of failing";
  parameter Boolean turbine_power = false
    "Divide a turbine's power by the speed to get its torque, as PSS/E does; this adds damping";
  final parameter Units.AngularVelocity omega = 4*asin(1.0)*frequency "Nominal angular frequency";
  annotation (
    defaultComponentName="system",
    defaultComponentPrefixes="inner",
    Icon(graphics={
      Rectangle(extent={{-100,-60},{100,60}}),
      Text(extent={{-90,5},{90,50}}, textString="%frequency Hz"),
      Text(extent={{-90,-50},{90,-5}}, textString="%base MVA")}),
    Documentation(info="<html>
<p>Every network declares one <code>inner System system</code>, from which its components take the
nominal frequency, the power base and two switches.</p>
<pre>
omega = 2 pi frequency
</pre>
<p>With <code>widen_limits</code>, a limit that the power flow violates moves to 0.01 pu beyond the
starting value, with a warning. Without it the start fails. With <code>turbine_power</code>, the
machines divide their mechanical power by the speed to get the torque, as PSS/E does.</p>
</html>"));
end System;
