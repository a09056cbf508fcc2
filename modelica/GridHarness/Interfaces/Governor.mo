within GridHarness.Interfaces;
partial block Governor "Sets a machine's mechanical power"
  extends Control;
  parameter Units.Rating rating = 100 "The machine's rating, which is the base of every signal";
  Signal slip "Speed minus nominal speed";
  Signal p_ref "Change of the power set-point";
  Signal pm0 "Mechanical power that holds the power flow";
  input Units.PerUnit pe = pm0 "Electrical power";
  output Units.PerUnit pm "Mechanical power";
  annotation (Documentation(info="<html>
<p>The base of what fills a machine's slot <code>governor</code>. A block that extends it gives the
mechanical power <code>pm</code>, and its initial equations find the states at which
<code>pm = pm0</code>. All signals are per unit on the machine's rating. The library's governors
extend <code>Governors.Dispatched</code>, which adds the set-point.</p>
</html>"));
end Governor;
