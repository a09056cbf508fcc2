within GridHarness.Governors;
partial block Dispatched "A governor whose set-point holds the power flow"
  extends Interfaces.Governor;
protected
  parameter Units.PerUnit p_ref0(fixed=false) "Set-point change at the start";
  Units.PerUnit set_point = pm0 + p_ref - p_ref0 "Power in the steady state at nominal speed";
initial equation
  p_ref0 = p_ref;
  annotation (Documentation(info="<html>
<p>Gives a governor its set-point, which is the power that the turbine gives in the steady state at
nominal speed.</p>
<pre>
set-point = pm0 + p_ref - (p_ref at the start)
</pre>
<p><code>pm0</code> is the mechanical power that holds the power flow. Each governor scales the
set-point to its own reference, so <code>p_ref</code> is a change of power, whatever the droop and
the turbine's gain.</p>
</html>"));
end Dispatched;
