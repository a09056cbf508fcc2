within GridHarness.Interfaces;
partial model Breaker "The breaker of a unit or a load"
  input Units.PerUnit open = 0 "1 opens the breaker";
  Units.PerUnit in_service = noEvent(if open > 0.5 then 0 else 1) "1 while the breaker is closed";
  Units.PerUnit energizes = in_service "1 while it can keep a bus alive by itself";
  annotation (Documentation(info="<html>
<p>Gives a unit or a load the input <code>open</code>. The model that extends this one multiplies
its current by <code>in_service</code>.</p>
<pre>
in_service = 0 if open &gt; 0.5, and otherwise 1
</pre>
<p>A device that cannot keep a bus alive by itself, such as a load, sets <code>energizes</code> to
0. A device with states that must come to rest once it is open extends <code>Switched</code>
instead.</p>
</html>"));
end Breaker;
