within GridHarness.Renewables;
block WTARA1 "The power that a steady wind gives, by the pitch of the blades"
  extends FixedWindPower(pm=pm0 - Ka*pitch*(pitch - Theta0), pitch0=Theta0);
  parameter Real Ka = 0.007 "Loss of power per square degree";
  parameter Units.Degrees Theta0 = 0 "Pitch at the start";
  annotation (Documentation(info="<html>
<p>The aerodynamics of a generic wind turbine. The wind is steady, and turning the blades spills
some of its power.</p>
<pre>
pm = pm0 - Ka pitch (pitch - Theta0)
</pre>
<p>The pitch is in degrees. <code>pm0</code> is the power that holds the power flow at the pitch
Theta0.</p>
<p>Source: WECC's WTGAR_A, with the fields of PSS/E's WTARA1.</p>
</html>"));
end WTARA1;
