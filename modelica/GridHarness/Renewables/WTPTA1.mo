within GridHarness.Renewables;
block WTPTA1 "The pitch control of a wind turbine"
  extends FixedPitch(angle=servo.y);
  parameter Real Kiw = 25 "Integral gain of the speed control, in degrees per second";
  parameter Real Kpw = 150 "Its proportional gain, in degrees";
  parameter Real Kic = 30 "Integral gain of the compensation by the power, in degrees per second";
  parameter Real Kpc = 3 "Its proportional gain, in degrees";
  parameter Units.PerUnit Kcc = 0 "Share of the power's error that is added to the speed's";
  parameter Units.Time Tp = 0.3 "Time constant of the blades; 0 also lifts the limits of their rate";
  parameter Units.Degrees TetaMax = 27 "Highest pitch";
  parameter Units.Degrees TetaMin = 0 "Lowest pitch";
  parameter Real RTetaMax = 10 "Fastest rise of the pitch, in degrees per second";
  parameter Real RTetaMin = -10 "Its fastest fall";

  Blocks.LimitedIntegrator speedIntegral(lower=lowest, upper=highest, y_start=pitch0,
    u=Blocks.nonWindup(servo.y, Kiw*error, lowest, highest));
  Blocks.LimitedIntegrator powerIntegral(lower=min(TetaMin, 0), upper=TetaMax, y_start=0,
    u=Blocks.nonWindup(servo.y, Kic*power_error, lowest, highest));
  Blocks.LimitedIntegrator servo(lower=TetaMin, upper=TetaMax, y_start=pitch0,
    u=if Tp > 0 then Blocks.limit((order - servo.y)/Tp, RTetaMin, RTetaMax) else (order - servo.y)/1e-3);
protected
  Real lowest = min(TetaMin, pitch0) "TetaMin, widened as the servo's may be";
  Real highest = max(TetaMax, pitch0) "TetaMax, widened likewise";
  Units.PerUnit error = speed_error + Kcc*power_error "Input of the speed control";
  Real order = Kpw*error + speedIntegral.y + Kpc*power_error + powerIntegral.y "Pitch that is asked for";
  annotation (Documentation(info="<html>
<p>Turns the blades of a wind turbine to spill power when it runs too fast, or when its power order
exceeds the plant's.</p>
<pre>
order = (Kpw + Kiw/s) (speed_error + Kcc power_error) + (Kpc + Kic/s) power_error
angle = order/(1 + s Tp), within the limits of the pitch and of its rate
</pre>
<p>Each integral stays within the limits of the pitch, and stops while it would drive the pitch into
one.</p>
<p>Source: WECC's WTGPT_A with the fields of PSS/E's WTPTA1, known through the notes of
InterPSS.</p>
</html>"));
end WTPTA1;
