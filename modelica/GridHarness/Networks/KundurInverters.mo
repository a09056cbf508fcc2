within GridHarness.Networks;
model KundurInverters "Kundur's two areas, with inverters in the place of a share of each machine"
  extends Kundur(
    G1(rating=900*(1 - s1)),
    G2(rating=900*(1 - s2), P=7*(1 - s2)),
    G3(rating=900*(1 - s3), P=7.19*(1 - s3)),
    G4(rating=900*(1 - s4), P=7*(1 - s4)));
  extends Interfaces.PlantBreakers;
  parameter Units.PerUnit share1 = 0 "Share of G1 that is replaced";
  parameter Units.PerUnit share2 = 0.5 "Share of G2 that is replaced";
  parameter Units.PerUnit share3 = 0 "Share of G3 that is replaced";
  parameter Units.PerUnit share4 = 0.5 "Share of G4 that is replaced";

  // 1 makes a plant form the grid.
  input Units.PerUnit plant1_forming, plant2_forming, plant3_forming, plant4_forming;

  // Change of an active power set-point.
  input Units.PerUnit plant1_p_ref, plant2_p_ref, plant3_p_ref, plant4_p_ref;

  Inverters.Inverter plant1(rating=900*s1, P=G1.p0*s1/(1 - s1), Q=G1.q0*s1/(1 - s1),
    forming=plant1_forming, p_ref=plant1_p_ref, open=plant1_open)
    annotation (Placement(transformation(origin={334,-214}, extent={{-10,-10},{10,10}})));
  Inverters.Inverter plant2(rating=900*s2, P=7*s2, Q=G2.q0*s2/(1 - s2),
    forming=plant2_forming, p_ref=plant2_p_ref, open=plant2_open)
    annotation (Placement(transformation(origin={334,50}, extent={{-10,-10},{10,10}})));
  Inverters.Inverter plant3(rating=900*s3, P=7.19*s3, Q=G3.q0*s3/(1 - s3),
    forming=plant3_forming, p_ref=plant3_p_ref, open=plant3_open)
    annotation (Placement(transformation(origin={-334,-214}, extent={{-10,-10},{10,10}})));
  Inverters.Inverter plant4(rating=900*s4, P=7*s4, Q=G4.q0*s4/(1 - s4),
    forming=plant4_forming, p_ref=plant4_p_ref, open=plant4_open)
    annotation (Placement(transformation(origin={-334,50}, extent={{-10,-10},{10,10}})));

protected
  constant Real least = 1e-4 "Share that is always left to each, since a rating cannot be 0";
  parameter Units.PerUnit s1 = min(max(share1, least), 1 - least) "share1 in force";
  parameter Units.PerUnit s2 = min(max(share2, least), 1 - least) "share2 in force";
  parameter Units.PerUnit s3 = min(max(share3, least), 1 - least) "share3 in force";
  parameter Units.PerUnit s4 = min(max(share4, least), 1 - least) "share4 in force";

initial equation
  assert(min({share1, share2, share3, share4}) >= 0 and max({share1, share2, share3, share4}) <= 1,
    "each share must be from 0 to 1");

equation
  connect(plant1.pin, bus1.pin) annotation (Line(points={{334,-204},{338,-164}}));
  connect(plant2.pin, bus2.pin) annotation (Line(points={{334,60},{294,86}}));
  connect(plant3.pin, bus3.pin) annotation (Line(points={{-334,-204},{-338,-164}}));
  connect(plant4.pin, bus4.pin) annotation (Line(points={{-334,60},{-294,88}}));

  annotation (Documentation(info="<html>
<p><code>Kundur</code>, with an <code>Inverters.Inverter</code> beside each machine. By default they
replace half of G2 and half of G4.</p>
<p>Each plant takes the same share of its machine's rating, active power and reactive power, so the
power flow is that of <code>Kundur</code> whatever the shares. The plants have the library's
defaults and ideal DC sources. They follow the grid unless their <code>forming</code> input is 1.</p>
<p>Source: the network and the machines are those of <code>Kundur</code>. The plants are this
library's own addition.</p>
</html>"));
end KundurInverters;
