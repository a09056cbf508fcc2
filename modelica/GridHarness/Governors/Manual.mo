within GridHarness.Governors;
block Manual "A constant mechanical power, to which the set-point change is added"
  extends Dispatched;
equation
  pm = set_point;
  annotation (Documentation(info="<html>
<p>What a machine has if no governor is declared: the mechanical power does not respond to the
speed.</p>
<pre>
pm = set-point
</pre>
<p>The set-point is the power that holds the power flow, plus any change of <code>p_ref</code> since
the start.</p>
</html>"));
end Manual;
