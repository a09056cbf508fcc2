model Small "SIX BUSES \"QUOTED\" \\ <b>AND</b>"
  import GridHarness.Exciters;
  import GridHarness.Grid;
  import GridHarness.Machines;
  import GridHarness.System;
  import GridHarness.Units;

  inner System system(frequency=50, base=100, turbine_power=true, widen_limits=true)
    annotation (Placement(transformation(origin={-278,278}, extent={{-10,-10},{10,10}})));

  // 1 applies a three-phase fault.
  input Units.PerUnit bus1_fault, bus2_fault, bus3_fault, bus4_fault, bus5_fault, bus6_fault,
    bus4_5_6_1_fault, bus6_1_fault;

  // 1 opens a branch.
  input Units.PerUnit line3_4_1_open, line4_3_2_open, transformer3_1_open, transformer4_2_open,
    transformer4_4_5_6_1_open, transformer5_4_5_6_1_open, transformer6_4_5_6_1_open,
    transformer6_6_1_open;

  // Relative change of a load.
  input Units.PerUnit load4_noise, load5_noise;

  // Change of a voltage set-point.
  input Units.PerUnit G1_1_v_ref, G1_2_v_ref, G2_A_v_ref, G2_B_v_ref, G6_v_ref;

  // Change of an active power set-point.
  input Units.PerUnit G1_1_p_ref, G1_2_p_ref, G2_A_p_ref, G2_B_p_ref, G6_p_ref;

  // 1 opens the breaker of a unit or a load.
  input Units.PerUnit load4_open, load5_open, G1_1_open, G1_2_open, G2_A_open, G2_B_open, G6_open;

  Grid.Bus bus1(V=1.02, angle=0, fault=bus1_fault) "SWING, 20 kV"
    annotation (Placement(transformation(origin={204,-114}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus2(V=0.986998, angle=-0.026163, fault=bus2_fault) "Zürich \"N\"\\, 20 kV"
    annotation (Placement(transformation(origin={90,146}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus3(V=1.042812, angle=-0.004961, fault=bus3_fault) "HIGH/A, 230 kV"
    annotation (Placement(transformation(origin={114,-52}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus4(V=1.01, angle=-0.081538, fault=bus4_fault) "HIGH, B, 230 kV"
    annotation (Placement(transformation(origin={44,30}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus5(V=1.023118, angle=-0.119618, fault=bus5_fault) "MIDDLE, 110 kV"
    annotation (Placement(transformation(origin={-158,90}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus6(V=0.996728, angle=-0.092072, fault=bus6_fault) "TERTIARY, 33 kV"
    annotation (Placement(transformation(origin={-136,-86}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus4_5_6_1(V=1.002969, angle=-0.124983, fault=bus4_5_6_1_fault) "Star point THREE"
    annotation (Placement(transformation(origin={-76,10}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus6_1(V=0.980954, angle=-0.039841, fault=bus6_1_fault) "Terminals"
    annotation (Placement(transformation(origin={-212,-156}, extent={{-10,-10},{10,10}})));

  Grid.Line line3_4_1(R=0.01, X=0.1, B=0.05, G_from=0.001, B_from=-0.02, B_to=0.03,
    open=line3_4_1_open)
    annotation (Placement(transformation(origin={64,-26}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line4_3_2(R=0.01, X=0.12, B=0.05, open=line4_3_2_open)
    annotation (Placement(transformation(origin={94,-4}, extent={{-10,-10},{10,10}}, rotation=270)));

  Grid.Transformer transformer3_1(R=0.0009604, X=0.038416, ratio=1.045918367, shift=0.05235987756,
    G=0.001, B=-0.004, open=transformer3_1_open)
    annotation (Placement(transformation(origin={158,-84}, extent={{-10,-10},{10,10}})));
  Grid.Transformer transformer4_2(X=0.06, ratio=1.02173913, open=transformer4_2_open)
    annotation (Placement(transformation(origin={66,94}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Transformer transformer4_4_5_6_1(R=0.0006666666667, X=0.07333333333,
    open=transformer4_4_5_6_1_open)
    annotation (Placement(transformation(origin={-16,16}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Transformer transformer5_4_5_6_1(R=0.0006666666667, X=-0.006666666667, ratio=1.02,
    open=transformer5_4_5_6_1_open)
    annotation (Placement(transformation(origin={-118,52}, extent={{-10,-10},{10,10}})));
  Grid.Transformer transformer6_4_5_6_1(R=0.005333333333, X=0.1666666667, ratio=0.99,
    open=transformer6_4_5_6_1_open)
    annotation (Placement(transformation(origin={-104,-42}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Transformer transformer6_6_1(R=0.01, X=0.25, ratio=1.025, open=transformer6_6_1_open)
    annotation (Placement(transformation(origin={-174,-122}, extent={{-10,-10},{10,10}}, rotation=180)));

  Grid.Load load4(P=1.80401, Q=0.491304, noise=load4_noise, open=load4_open)
    annotation (Placement(transformation(origin={92,48}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load5(P=0.8, Q=0.2, noise=load5_noise, open=load5_open)
    annotation (Placement(transformation(origin={-214,86}, extent={{-10,-10},{10,10}}, rotation=270)));

  Grid.Shunt shunt4(G=0.01, B=0.15)
    annotation (Placement(transformation(origin={14,68}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Shunt shunt5(B=0.1)
    annotation (Placement(transformation(origin={-166,146}, extent={{-10,-10},{10,10}}, rotation=180)));

  Machines.GENROU G1_1(P=1.021310307, Q=0.4100428577, V=1.02, slack=true, leads=true, rating=200,
    Tpd0=8, Tppd0=0.03, Tpq0=0.4, Tppq0=0.05, H=6.5, D=1, Xd=1.8, Xq=1.7, Xpd=0.3, Xpq=0.55,
    Xpp=0.25, Xl=0.2, S10=0.1, S12=0.4, Ra=0.002, v_ref=G1_1_v_ref, p_ref=G1_1_p_ref,
    open=G1_1_open,
    redeclare Exciters.SEXS exciter(TA_TB=0.1, TB=10, K=100, TE=0.05, EMIN=0, EMAX=5))
    annotation (Placement(transformation(origin={210,-168}, extent={{-10,-10},{10,10}})));

  Machines.Classical G1_2(P=0.5*G1_1.p0, Q=0.5*G1_1.q0, regulates=false, H=4, D=2, Ra=0.002,
    Xpd=0.25, turbine_power=false, v_ref=G1_2_v_ref, p_ref=G1_2_p_ref, open=G1_2_open)
    annotation (Placement(transformation(origin={258,-102}, extent={{-10,-10},{10,10}}, rotation=90)));
  Machines.Classical G2_A(P=0.6, Q=2.962476819e-05, V=1.01, v_held=bus4.voltage, leads=true,
    rating=120, H=3, D=2, Xpd=0.3, turbine_power=false, v_ref=G2_A_v_ref, p_ref=G2_A_p_ref,
    open=G2_A_open)
    annotation (Placement(transformation(origin={72,198}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.Classical G2_B(P=0.3, Q=0.5*G2_A.q0, regulates=false, rating=60, H=3.5, D=2, Xpd=0.3,
    turbine_power=false, v_ref=G2_B_v_ref, p_ref=G2_B_p_ref, open=G2_B_open)
    annotation (Placement(transformation(origin={142,168}, extent={{-10,-10},{10,10}}, rotation=90)));
  Machines.Classical G6(P=0.2004272434, Q=0.03068108624, V=0.9967284197, v_held=bus6.voltage,
    rating=40, H=2, D=2, Xpd=0.2, turbine_power=false, v_ref=G6_v_ref, p_ref=G6_p_ref,
    open=G6_open)
    annotation (Placement(transformation(origin={-250,-190}, extent={{-10,-10},{10,10}}, rotation=270)));

equation
  connect(line3_4_1.from, bus3.pin) annotation (Line(points={{64,-36},{114,-52}}));
  connect(line3_4_1.to, bus4.pin) annotation (Line(points={{64,-16},{44,30}}));
  connect(line4_3_2.from, bus4.pin) annotation (Line(points={{94,6},{44,30}}));
  connect(line4_3_2.to, bus3.pin) annotation (Line(points={{94,-14},{114,-52}}));
  connect(transformer3_1.from, bus3.pin) annotation (Line(points={{148,-84},{114,-52}}));
  connect(transformer3_1.to, bus1.pin) annotation (Line(points={{168,-84},{204,-114}}));
  connect(transformer4_2.from, bus4.pin) annotation (Line(points={{66,84},{44,30}}));
  connect(transformer4_2.to, bus2.pin) annotation (Line(points={{66,104},{90,146}}));
  connect(transformer4_4_5_6_1.from, bus4.pin) annotation (Line(points={{-6,16},{44,30}}));
  connect(transformer4_4_5_6_1.to, bus4_5_6_1.pin) annotation (Line(points={{-26,16},{-76,10}}));
  connect(transformer5_4_5_6_1.from, bus5.pin) annotation (Line(points={{-128,52},{-158,90}}));
  connect(transformer5_4_5_6_1.to, bus4_5_6_1.pin) annotation (Line(points={{-108,52},{-76,10}}));
  connect(transformer6_4_5_6_1.from, bus6.pin) annotation (Line(points={{-104,-52},{-136,-86}}));
  connect(transformer6_4_5_6_1.to, bus4_5_6_1.pin) annotation (Line(points={{-104,-32},{-76,10}}));
  connect(transformer6_6_1.from, bus6.pin) annotation (Line(points={{-164,-122},{-136,-86}}));
  connect(transformer6_6_1.to, bus6_1.pin) annotation (Line(points={{-184,-122},{-212,-156}}));
  connect(load4.pin, bus4.pin) annotation (Line(points={{82,48},{44,30}}));
  connect(load5.pin, bus5.pin) annotation (Line(points={{-204,86},{-158,90}}));
  connect(shunt4.pin, bus4.pin) annotation (Line(points={{14,58},{44,30}}));
  connect(shunt5.pin, bus5.pin) annotation (Line(points={{-166,136},{-158,90}}));
  connect(G1_1.pin, bus1.pin) annotation (Line(points={{210,-158},{204,-114}}));
  connect(G1_2.pin, bus1.pin) annotation (Line(points={{248,-102},{204,-114}}));
  connect(G2_A.pin, bus2.pin) annotation (Line(points={{72,188},{90,146}}));
  connect(G2_B.pin, bus2.pin) annotation (Line(points={{132,168},{90,146}}));
  connect(G6.pin, bus6_1.pin) annotation (Line(points={{-240,-190},{-212,-156}}));

  annotation (
    Diagram(coordinateSystem(extent={{-298,-298},{298,298}})),
    Documentation(info="<html>
<p>Imported from small.raw and small.dyr. Loads: impedance.</p>
<p>SECOND TITLE</p>
<p>The RAW is not a solved case (183 MVA off at bus 4), and was solved.</p>
<p>Reactive limits keep bus 6 off schedule.</p>
<p>The power flow leaves these controls as stored: the switched shunts at buses 5.</p>
</html>"));
end Small;
