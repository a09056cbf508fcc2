within GridHarness.Inverters;
model BESS "A battery behind an inverter. P is the power from its store, so at 0 the charge stays"
  extends Inverter(
    rating=1,
    final p_held=scale*battery.p_store0,
    final p_least=K_dc*(vdc - V_full),
    final p_most=K_dc*(vdc - V_empty),
    final supply=max(Blocks.ramp(vdc, V_empty - 0.1, V_empty), 1e-6));
  parameter Units.PerUnit V_empty = 0.75 "DC voltage at which the inverter stops giving";
  parameter Units.PerUnit V_full = 1.25 "DC voltage at which it stops taking";
  parameter Units.PerUnit K_dc = 8 "Power that it may give or take, per DC voltage short of those";

  Interfaces.Measurement vdc(unit="1") "Voltage of the DC link, over the battery's nominal voltage";
  Interfaces.Measurement soc(unit="1") "State of charge";
  Units.PerUnit loss = scale*(battery.loss + link.loss + filter_loss) "All losses, on the system base";
  Units.Time energy = scale*(battery.energy + link.energy + filter_energy)
    "Stored energy, on the system base and but for a constant";

  Battery battery(rating=rating, v=vdc, p_start=p_dc0);
  DCLink link(
    rating=rating, V_base=battery.V_base, V_chopper=V_full + 0.05, v_start=battery.v0,
    p_net=vdc*battery.i - p_dc);

equation
  vdc = link.v;
  soc = battery.soc;
  annotation (
    Icon(graphics={Rectangle(extent={{0,-42},{44,-8}}), Line(points={{47,-32},{47,-18}})}),
    Documentation(info="<html>
<p>A battery energy storage system: a <code>Battery</code> and a <code>DCLink</code> behind an
<code>Inverter</code>.</p>
<pre>
power into the link = vdc (the battery's current) - (the power that the inverter takes)
K_dc (vdc - V_full) &lt;= active power order &lt;= K_dc (vdc - V_empty)
</pre>
<p>The battery's management cuts off the current that would take it past empty or full. The DC
voltage then moves, and the inverter gives way by the second line. While it forms the grid, its
current limit also falls to zero across the 0.1 pu below V_empty. The chopper conducts from 0.05 pu
above V_full.</p>
<p>Source: chapter 7 of F. Al Hasnain's dissertation, <i>Power System Oscillation Identification,
Classification and Control Based on Subspace Identification</i>, which gives the rating and the size
of the pack. The cells' law is its equation 7.2, corrected. The law's constants, the management and
the DC side are this library's own.</p>
</html>"));
end BESS;
