within;
package GridHarness "Phasor models of power grids, for studies of electromechanical oscillations"
  annotation (Documentation(info="<html>
<p>Balanced, positive-sequence models in real arithmetic. The library needs no other library.</p>
<p>The network is per unit on the base of <code>System</code>; a machine and its controls are per
unit on the machine's own rating. The power flow is stated as initial equations, so a changed load
or an open line gives a new steady state in any simulator.</p>
</html>"));
end GridHarness;
