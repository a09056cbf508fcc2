within GridHarness.Grid;
model PMU "Measures the phasors and the power that pass from one pin to the other"
  Interfaces.Pin from annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  Interfaces.Pin to annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  Interfaces.Measurement voltage(unit="1") "Voltage magnitude";
  Interfaces.Measurement phase(unit="rad") "Voltage phase";
  Interfaces.Measurement current(unit="1") "Current magnitude";
  Interfaces.Measurement current_phase(unit="rad") "Current phase";
  Interfaces.Measurement p(unit="1") "Active power";
  Interfaces.Measurement q(unit="1") "Reactive power";
equation
  to.vr = from.vr;
  to.vi = from.vi;
  to.ir = -from.ir;
  to.ii = -from.ii;
  voltage = magnitude(from.vr, from.vi);
  phase = argument(from.vr, from.vi);
  current = magnitude(from.ir, from.ii);
  current_phase = argument(from.ir, from.ii);
  p = from.vr*from.ir + from.vi*from.ii;
  q = from.vi*from.ir - from.vr*from.ii;
  annotation (
    Icon(graphics={
      Line(points={{-100,0},{-40,0}}),
      Ellipse(extent={{-40,-40},{40,40}}),
      Line(points={{0,0},{25,25}}),
      Line(points={{40,0},{100,0}}),
      Text(extent={{-150,50},{150,90}}, textString="%name")}),
    Documentation(info="<html>
<p>An ideal phasor measurement, placed in series with a branch or a device. It has no impedance.</p>
<pre>
voltage exp(j phase)         = V
current exp(j current_phase) = I, which flows in at from and out at to
p + j q                      = V conj(I)
</pre>
<p>It has no filter, reporting rate, delay or noise. A phasor of no magnitude has the phase 0.</p>
<p>Source: this library's own.</p>
</html>"));
end PMU;
