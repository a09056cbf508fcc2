within;
package GridHarness "Phasor models of power grids, for studies of electromechanical oscillations"
  annotation (Documentation(info="<html>
<p>Balanced, positive-sequence models in real arithmetic. The library needs no other library.</p>
<p>The network is per unit on the base of <code>System</code>; a machine and its controls are per
unit on the machine's own rating. The power flow is stated as initial equations, so a changed load
or an open line gives a new steady state in any simulator.</p>
<p>Each model and block documents its equations. In them <code>s</code> is the Laplace variable,
<code>j</code> the imaginary unit, and <code>der(x)</code> or <code>dx/dt</code> a rate of change. A
time constant of zero bypasses its block and removes its state, unless the model says otherwise. A
limit is either a clamp on a signal, or non-windup: it stops the state itself, which leaves the
limit as soon as its input turns. The library makes no events, so a state makes its last approach to
a limit with a time constant of 1 ms.</p>
<p>A class that names a PSS/E model as its source has that model's parameters. The IEEE's standards
and PSS/E's manual were not at hand, so they are named as a model's origin and not cited from their
text. Where a model names no other account of its source, it follows the commonly published block
diagram. The manual's page on the import compares results with those of PSS/E, ANDES and
OpenIPSL.</p>
</html>"));
end GridHarness;
