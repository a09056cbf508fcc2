within GridHarness.Grid;
model Source "A grid of constant voltage and frequency behind an impedance. It is the slack"
  extends Interfaces.Injection;
  extends Interfaces.Breaker;
  parameter Units.PerUnit V = 1 "Terminal voltage at the start";
  parameter Units.PerUnit R = 0 "Resistance";
  parameter Units.PerUnit X "Reactance";
  Interfaces.Measurement p(unit="1") "Active power delivered";
  Interfaces.Measurement q(unit="1") "Reactive power delivered";
protected
  parameter Units.PerUnit er(fixed=false, start=V) "Internal voltage, real part";
  parameter Units.PerUnit ei(fixed=false, start=0) "Internal voltage, imaginary part";
initial equation
  in_service*pin.vr + (1 - in_service)*er = V;
  in_service*pin.vi + (1 - in_service)*ei = 0;
equation
  pin.ir = in_service*(R*(pin.vr - er) + X*(pin.vi - ei))/(R^2 + X^2);
  pin.ii = in_service*(R*(pin.vi - ei) - X*(pin.vr - er))/(R^2 + X^2);
  p = -(pin.vr*pin.ir + pin.vi*pin.ii);
  q = -(pin.vi*pin.ir - pin.vr*pin.ii);
  annotation (
    Icon(graphics={
      Rectangle(extent={{-50,-50},{50,50}}, fillColor={255,255,255},
        fillPattern=FillPattern.CrossDiag)}),
    Documentation(info="<html>
<p>An infinite bus behind an impedance, which stands for a large grid.</p>
<pre>
current delivered = (E - V_terminal)/(R + j X)
</pre>
<p>The constant phasor E is found so that the terminal voltage starts at V with a phase of 0, which
makes the source the slack of the power flow. If it starts with its breaker open, E itself is V.</p>
<p>Source: the Thevenin equivalent of the textbooks.</p>
</html>"));
end Source;
