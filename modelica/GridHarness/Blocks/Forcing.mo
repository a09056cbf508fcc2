within GridHarness.Blocks;
block Forcing "A sine or a square wave, to force a governor, an exciter, a load or a converter"
  parameter Real amplitude "Peak value";
  parameter Real frequency(unit="Hz") "Frequency";
  parameter Units.Time start = 0 "When it begins";
  parameter Boolean square = false "A square wave, whose edges take a fiftieth of its period";
  Real y "For an input such as p_ref, v_ref or noise";
protected
  Real wave = sin(4*asin(1.0)*frequency*max(time - start, 0)) "The sine";
equation
  y = amplitude*(if square then tanh(30*wave) else wave);
  annotation (Documentation(info="<html>
<p>A source of forced oscillations. Bind <code>y</code> to an input such as <code>p_ref</code>,
<code>v_ref</code> or <code>noise</code>.</p>
<pre>
wave = sin(2 pi frequency (time - start)), and 0 before the start
y    = amplitude wave, or amplitude tanh(30 wave) if square
</pre>
<p>The square wave's edges are smooth, so that it makes no events.</p>
</html>"));
end Forcing;
