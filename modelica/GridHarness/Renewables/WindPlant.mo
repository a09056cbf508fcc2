within GridHarness.Renewables;
model WindPlant "REGCA1 and REECA1, with further slots for the mechanical side of wind turbines"
  extends REGCA1(redeclare replaceable REECA1 electrical, p_order=torque.p_order*factor);

  replaceable FixedSpeed driveTrain constrainedby FixedSpeed;
  replaceable FixedWindPower aerodynamics constrainedby FixedWindPower;
  replaceable FixedPitch pitch constrainedby FixedPitch;
  replaceable DirectOrder torque constrainedby DirectOrder;

protected
  parameter Units.PerUnit speed0(fixed=false, start=1) "Speed at the start";
  Units.PerUnit factor = if electrical.PFLAG == 1 then driveTrain.generator else 1
    "What the electrical control multiplies its power order by";

initial equation
  speed0 = torque.speed_ref;

equation
  driveTrain.pm = aerodynamics.pm;
  driveTrain.pe = electrical.pe;
  driveTrain.speed0 = speed0;
  aerodynamics.pitch = pitch.angle;
  aerodynamics.pm0 = p0/scale + driveTrain.loss0;
  pitch.speed_error = driveTrain.turbine - torque.speed_ref;
  pitch.power_error = electrical.activeOrder.y - plant.p_order;
  pitch.pitch0 = aerodynamics.pitch0;
  torque.pe = electrical.pe;
  torque.speed = driveTrain.generator;
  torque.dip = electrical.dip;
  torque.p_plant = plant.p_order;
  torque.p_order0 = electrical.p_order0/(if electrical.PFLAG == 1 then speed0 else 1);
  torque.rating = rating;
  annotation (Documentation(info="<html>
<p>A generic wind plant: the converter <code>REGCA1</code> with the control <code>REECA1</code>, and
slots for a drive train (<code>WTDTA1</code>), aerodynamics (<code>WTARA1</code>), a pitch control
(<code>WTPTA1</code>) and a torque control (<code>WTTQA1</code>). It joins them so:</p>
<pre>
order of the electrical control = torque.p_order, times the generator's speed if PFLAG = 1
pitch.speed_error = the turbine's speed - torque.speed_ref
pitch.power_error = the electrical control's lagged order - the plant's order
</pre>
<p>The plant's active power order passes the torque control on its way to the electrical control.
The turbine starts at the speed that the torque control asks for at the power flow's power, or at 1
without one. The wind is steady.</p>
<p>Source: WECC's generic wind plant, with the parts that PSS/E has for it.</p>
</html>"));
end WindPlant;
