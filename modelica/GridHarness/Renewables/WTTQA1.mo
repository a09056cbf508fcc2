within GridHarness.Renewables;
block WTTQA1 "The torque control of a wind turbine"
  extends DirectOrder(p_order=size*control.y*speed, speed_ref=reference.y);
  parameter Integer TFLAG = 0 "1 controls the power, and 0 the speed";
  parameter Units.PerUnit Kpp = 3 "Proportional gain";
  parameter Units.Rate Kip = 0.6 "Integral gain";
  parameter Units.Time Tp = 0.05 "Time constant of the power's measurement";
  parameter Units.Time Twref = 60 "Time constant of the speed's reference";
  parameter Units.PerUnit Temax = 1.2 "Highest torque";
  parameter Units.PerUnit Temin = 0 "Lowest torque";
  parameter Units.PerUnit p1 = 0.2 "Speed by power: power of point 1";
  parameter Units.PerUnit spd1 = 0.58 "Its speed";
  parameter Units.PerUnit p2 = 0.4 "Speed by power: power of point 2";
  parameter Units.PerUnit spd2 = 0.72 "Its speed";
  parameter Units.PerUnit p3 = 0.6 "Speed by power: power of point 3";
  parameter Units.PerUnit spd3 = 0.86 "Its speed";
  parameter Units.PerUnit p4 = 0.8 "Speed by power: power of point 4";
  parameter Units.PerUnit spd4 = 1 "Its speed";
  parameter Units.Rating TRATE = 0 "Base of this control's powers and torques; 0 for the unit's rating";

  Blocks.Lag power(T=if TFLAG == 1 then Tp else 0, u=pe/size);
  Blocks.Lag reference(T=Twref, u=spd1 + (spd2 - spd1)*Blocks.ramp(pe/size, p1, p2)
    + (spd3 - spd2)*Blocks.ramp(pe/size, p2, p3) + (spd4 - spd3)*Blocks.ramp(pe/size, p3, p4));
  Blocks.GatedPI control(
    KP=Kpp, KI=Kip, lower=Temin, upper=Temax, gate=1 - dip, y_start=p_order0/(size*speed),
    u=if TFLAG == 1 then (p_plant/size - power.y)/speed else speed - reference.y);
protected
  Real size = if TRATE > 0 then TRATE/rating else 1 "This control's base over the unit's";
  annotation (Documentation(info="<html>
<p>Sets the torque of a wind turbine's generator, to hold either the speed that suits its power or
the plant's power order.</p>
<pre>
speed_ref = f(pe)/(1 + s Twref)
error     = speed - speed_ref, or with TFLAG = 1, (p_plant - pe/(1 + s Tp))/speed
p_order   = speed (Kpp + Kip/s) error
</pre>
<p>f joins the four points by straight lines, and is level beyond them. The torque stays within
Temin and Temax, and its integral freezes in a voltage dip.</p>
<p>Source: WECC's WTGTRQ_A with the fields of PSS/E's WTTQA1, known through the help of PowerWorld
Simulator and the notes of InterPSS. As those notes find of PSS/E, f takes the power before its
filter.</p>
</html>"));
end WTTQA1;
