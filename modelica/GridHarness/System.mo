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
      Text(extent={{-90,-50},{90,-5}}, textString="%base MVA")}));
end System;
