within GridHarness.Networks;
model IEEE13BESS "The IEEE 13-bus feeder, balanced, with a battery and a PV array at bus 634"
  inner System system(frequency=60, base=1)
    annotation (Placement(transformation(origin={-424,424}, extent={{-10,-10},{10,10}})));

  // 1 applies a three-phase fault.
  input Units.PerUnit bus650_fault, bus632_fault, bus633_fault, bus634_fault, bus645_fault,
    bus646_fault, bus671_fault, bus680_fault, bus684_fault, bus611_fault, bus652_fault,
    bus692_fault, bus675_fault, bus6341_fault, bus6342_fault;

  // 1 opens a branch.
  input Units.PerUnit line632_633_open, line632_645_open, line645_646_open, line632_671_open,
    line671_680_open, line671_684_open, line684_611_open, line684_652_open, line692_675_open,
    line671_692_open, transformer650_632_open, transformer633_634_open, transformer634_6341_open,
    transformer634_6342_open;

  // Relative change of a load.
  input Units.PerUnit load632_noise, load634_noise, load645_noise, load646_noise, load671_noise,
    load611_noise, load652_noise, load692_noise, load675_noise;

  // Change of a voltage set-point.
  input Units.PerUnit bess_v_ref;

  // Change of an active power set-point.
  input Units.PerUnit bess_p_ref;

  // Change of a reactive power set-point.
  input Units.PerUnit bess_q_ref, pv_q_ref;

  // 1 makes the battery form the grid. It also does so while it is cut off from the substation.
  input Units.PerUnit bess_forming;

  // Change of the irradiance.
  input Units.Irradiance pv_sun;

  // 1 opens the breaker of a unit or a load.
  input Units.PerUnit load632_open, load634_open, load645_open, load646_open, load671_open,
    load611_open, load652_open, load692_open, load675_open, substation_open, bess_open, pv_open;

  Grid.Bus bus650(fault=bus650_fault) "4.16 kV"
    annotation (Placement(transformation(origin={136,-92}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus632(fault=bus632_fault) "4.16 kV"
    annotation (Placement(transformation(origin={40,-44}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus633(fault=bus633_fault) "4.16 kV"
    annotation (Placement(transformation(origin={130,36}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus634(fault=bus634_fault) "480 V, the point of common coupling"
    annotation (Placement(transformation(origin={238,84}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus645(fault=bus645_fault) "4.16 kV"
    annotation (Placement(transformation(origin={52,-172}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus646(fault=bus646_fault) "4.16 kV"
    annotation (Placement(transformation(origin={48,-280}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus671(fault=bus671_fault) "4.16 kV"
    annotation (Placement(transformation(origin={-82,-2}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus680(fault=bus680_fault) "4.16 kV"
    annotation (Placement(transformation(origin={-184,6}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus684(fault=bus684_fault) "4.16 kV"
    annotation (Placement(transformation(origin={-138,116}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus611(fault=bus611_fault) "4.16 kV"
    annotation (Placement(transformation(origin={-132,228}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus652(fault=bus652_fault) "4.16 kV"
    annotation (Placement(transformation(origin={-250,136}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus692(fault=bus692_fault) "4.16 kV"
    annotation (Placement(transformation(origin={-166,-94}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus675(fault=bus675_fault) "4.16 kV"
    annotation (Placement(transformation(origin={-272,-136}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus6341(fault=bus6341_fault) "Terminals of the battery's inverter"
    annotation (Placement(transformation(origin={352,68}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus6342(fault=bus6342_fault) "Terminals of the PV inverter"
    annotation (Placement(transformation(origin={260,194}, extent={{-10,-10},{10,10}})));

  Grid.Line line632_633(R=0.00324, X=0.00416, open=line632_633_open)
    annotation (Placement(transformation(origin={82,2}, extent={{-10,-10},{10,10}})));
  Grid.Line line632_645(R=0.01004, X=0.009213, open=line632_645_open)
    annotation (Placement(transformation(origin={40,-112}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line645_646(R=0.006025, X=0.005528, open=line645_646_open)
    annotation (Placement(transformation(origin={40,-226}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line632_671(R=0.00407, X=0.01306, open=line632_671_open)
    annotation (Placement(transformation(origin={-20,-20}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line671_680(R=0.002035, X=0.006531, open=line671_680_open)
    annotation (Placement(transformation(origin={-128,2}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line671_684(R=0.006025, X=0.005528, open=line671_684_open)
    annotation (Placement(transformation(origin={-106,64}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line684_611(R=0.01309, X=0.01327, open=line684_611_open)
    annotation (Placement(transformation(origin={-124,172}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line684_652(R=0.03526, X=0.01346, open=line684_652_open)
    annotation (Placement(transformation(origin={-196,120}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line692_675(R=0.002667, X=0.002272, open=line692_675_open)
    annotation (Placement(transformation(origin={-222,-110}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line671_692(X=1e-05, open=line671_692_open)
    annotation (Placement(transformation(origin={-120,-54}, extent={{-10,-10},{10,10}}, rotation=270)));

  Grid.Transformer transformer650_632(R=0.00407, X=0.01306, ratio=1/1.0604,
    open=transformer650_632_open)
    annotation (Placement(transformation(origin={88,-64}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Transformer transformer633_634(R=0.022, X=0.04, open=transformer633_634_open)
    annotation (Placement(transformation(origin={184,62}, extent={{-10,-10},{10,10}})));
  Grid.Transformer transformer634_6341(R=0.006, X=0.06, open=transformer634_6341_open)
    annotation (Placement(transformation(origin={298,76}, extent={{-10,-10},{10,10}})));
  Grid.Transformer transformer634_6342(R=0.006, X=0.06, open=transformer634_6342_open)
    annotation (Placement(transformation(origin={242,142}, extent={{-10,-10},{10,10}}, rotation=90)));

  Grid.Load load632(P=0.1, Q=0.058, P_power=1, Q_power=1, noise=load632_noise, open=load632_open)
    annotation (Placement(transformation(origin={10,-72}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load634(P=0.4, Q=0.29, noise=load634_noise, open=load634_open)
    annotation (Placement(transformation(origin={260,34}, extent={{-10,-10},{10,10}})));
  Grid.Load load645(P=0.17, Q=0.125, P_power=1, Q_power=1, noise=load645_noise, open=load645_open)
    annotation (Placement(transformation(origin={106,-192}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load646(P=0.23, Q=0.132, noise=load646_noise, open=load646_open)
    annotation (Placement(transformation(origin={60,-332}, extent={{-10,-10},{10,10}})));
  Grid.Load load671(P=1.255, Q=0.718, P_power=1, Q_power=1, noise=load671_noise, open=load671_open)
    annotation (Placement(transformation(origin={-56,38}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load611(P=0.17, Q=0.08, P_current=1, Q_current=1, noise=load611_noise,
    open=load611_open)
    annotation (Placement(transformation(origin={-176,264}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load652(P=0.128, Q=0.086, noise=load652_noise, open=load652_open)
    annotation (Placement(transformation(origin={-296,160}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load692(P=0.17, Q=0.151, P_current=1, Q_current=1, noise=load692_noise,
    open=load692_open)
    annotation (Placement(transformation(origin={-152,-148}, extent={{-10,-10},{10,10}})));
  Grid.Load load675(P=0.843, Q=0.462, P_power=1, Q_power=1, noise=load675_noise, open=load675_open)
    annotation (Placement(transformation(origin={-292,-190}, extent={{-10,-10},{10,10}})));

  Grid.Shunt shunt675(B=0.6)
    annotation (Placement(transformation(origin={-326,-120}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Shunt shunt611(B=0.1)
    annotation (Placement(transformation(origin={-104,274}, extent={{-10,-10},{10,10}}, rotation=180)));

  Grid.Source substation(R=0.002, X=0.016, open=substation_open)
    annotation (Placement(transformation(origin={178,-126}, extent={{-10,-10},{10,10}}, rotation=90)));

  Inverters.BESS bess(former(droop=0.005), forming=bess_forming,
    islanded=substation_open + transformer650_632_open + line632_633_open + transformer633_634_open,
    p_ref=bess_p_ref, q_ref=bess_q_ref, v_ref=bess_v_ref, open=bess_open)
    annotation (Placement(transformation(origin={404,70}, extent={{-10,-10},{10,10}}, rotation=90)));

  Inverters.PV pv(irradiance=200, sun=pv_sun, q_ref=pv_q_ref, open=pv_open)
    annotation (Placement(transformation(origin={290,238}, extent={{-10,-10},{10,10}}, rotation=180)));

equation
  connect(line632_633.from, bus632.pin) annotation (Line(points={{72,2},{40,-44}}));
  connect(line632_633.to, bus633.pin) annotation (Line(points={{92,2},{130,36}}));
  connect(line632_645.from, bus632.pin) annotation (Line(points={{40,-102},{40,-44}}));
  connect(line632_645.to, bus645.pin) annotation (Line(points={{40,-122},{52,-172}}));
  connect(line645_646.from, bus645.pin) annotation (Line(points={{40,-216},{52,-172}}));
  connect(line645_646.to, bus646.pin) annotation (Line(points={{40,-236},{48,-280}}));
  connect(line632_671.from, bus632.pin) annotation (Line(points={{-10,-20},{40,-44}}));
  connect(line632_671.to, bus671.pin) annotation (Line(points={{-30,-20},{-82,-2}}));
  connect(line671_680.from, bus671.pin) annotation (Line(points={{-118,2},{-82,-2}}));
  connect(line671_680.to, bus680.pin) annotation (Line(points={{-138,2},{-184,6}}));
  connect(line671_684.from, bus671.pin) annotation (Line(points={{-106,54},{-82,-2}}));
  connect(line671_684.to, bus684.pin) annotation (Line(points={{-106,74},{-138,116}}));
  connect(line684_611.from, bus684.pin) annotation (Line(points={{-124,162},{-138,116}}));
  connect(line684_611.to, bus611.pin) annotation (Line(points={{-124,182},{-132,228}}));
  connect(line684_652.from, bus684.pin) annotation (Line(points={{-186,120},{-138,116}}));
  connect(line684_652.to, bus652.pin) annotation (Line(points={{-206,120},{-250,136}}));
  connect(line692_675.from, bus692.pin) annotation (Line(points={{-212,-110},{-166,-94}}));
  connect(line692_675.to, bus675.pin) annotation (Line(points={{-232,-110},{-272,-136}}));
  connect(line671_692.from, bus671.pin) annotation (Line(points={{-120,-44},{-82,-2}}));
  connect(line671_692.to, bus692.pin) annotation (Line(points={{-120,-64},{-166,-94}}));
  connect(transformer650_632.from, bus650.pin) annotation (Line(points={{98,-64},{136,-92}}));
  connect(transformer650_632.to, bus632.pin) annotation (Line(points={{78,-64},{40,-44}}));
  connect(transformer633_634.from, bus633.pin) annotation (Line(points={{174,62},{130,36}}));
  connect(transformer633_634.to, bus634.pin) annotation (Line(points={{194,62},{238,84}}));
  connect(transformer634_6341.from, bus634.pin) annotation (Line(points={{288,76},{238,84}}));
  connect(transformer634_6341.to, bus6341.pin) annotation (Line(points={{308,76},{352,68}}));
  connect(transformer634_6342.from, bus634.pin) annotation (Line(points={{242,132},{238,84}}));
  connect(transformer634_6342.to, bus6342.pin) annotation (Line(points={{242,152},{260,194}}));
  connect(load632.pin, bus632.pin) annotation (Line(points={{20,-72},{40,-44}}));
  connect(load634.pin, bus634.pin) annotation (Line(points={{260,44},{238,84}}));
  connect(load645.pin, bus645.pin) annotation (Line(points={{96,-192},{52,-172}}));
  connect(load646.pin, bus646.pin) annotation (Line(points={{60,-322},{48,-280}}));
  connect(load671.pin, bus671.pin) annotation (Line(points={{-56,28},{-82,-2}}));
  connect(load611.pin, bus611.pin) annotation (Line(points={{-166,264},{-132,228}}));
  connect(load652.pin, bus652.pin) annotation (Line(points={{-286,160},{-250,136}}));
  connect(load692.pin, bus692.pin) annotation (Line(points={{-152,-138},{-166,-94}}));
  connect(load675.pin, bus675.pin) annotation (Line(points={{-292,-180},{-272,-136}}));
  connect(shunt675.pin, bus675.pin) annotation (Line(points={{-316,-120},{-272,-136}}));
  connect(shunt611.pin, bus611.pin) annotation (Line(points={{-104,264},{-132,228}}));
  connect(substation.pin, bus650.pin) annotation (Line(points={{168,-126},{136,-92}}));
  connect(bess.pin, bus6341.pin) annotation (Line(points={{394,70},{352,68}}));
  connect(pv.pin, bus6342.pin) annotation (Line(points={{290,228},{260,194}}));

  annotation (
    Diagram(coordinateSystem(extent={{-444,-444},{444,444}})),
    Documentation(info="<html>
<p>A distribution feeder with a battery and a PV array, which can be islanded with the load at their
bus. The real feeder is unbalanced; this is its positive-sequence equivalent.</p>
<p>A line of n phases has the impedance 3/n (Zs - (n - 1)/2 Zm), from its mean self and mutual
impedances, and no charging. The phases of each load are summed. Half of the distributed load stands
at each end of line632_671. The regulator is fixed at the mean of its three published taps, and is one
branch with the line behind it. The substation holds bus 650 at 1 pu at the start, behind its
transformer's impedance.</p>
<p>The load at bus 634 is an impedance, as in the source. The battery and the array are those of
Microgrid. Opening transformer633_634 islands bus 634, and the battery then forms the grid.</p>
<p>Source: test system 2 of chapter 7 of F. Al Hasnain's dissertation, <i>Power System Oscillation
Identification, Classification and Control Based on Subspace Identification</i>. The feeder is that
of the IEEE Distribution System Analysis Subcommittee (W. H. Kersting), with the numbers of
OpenDSS's example.</p>
</html>"));
end IEEE13BESS;
