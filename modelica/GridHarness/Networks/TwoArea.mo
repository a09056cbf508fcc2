within GridHarness.Networks;
model TwoArea "Padiyar's two areas: 4 machines, 10 buses"
  parameter Units.PerUnit D = 1 "Damping of every machine";
  inner System system(frequency=60, base=100)
    annotation (Placement(transformation(origin={-348,348}, extent={{-10,-10},{10,10}})));

  // 1 applies a three-phase fault.
  input Units.PerUnit bus1_fault, bus2_fault, bus11_fault, bus12_fault, bus101_fault,
    bus102_fault, bus111_fault, bus112_fault, bus3_fault, bus13_fault;

  // 1 opens a branch.
  input Units.PerUnit line1_101_open, line2_102_open, line11_111_open, line12_112_open,
    line3_13_1_open, line3_13_2_open, line3_13_3_open, line3_102_1_open, line3_102_2_open,
    line13_112_1_open, line13_112_2_open, line101_102_1_open, line101_102_2_open,
    line111_112_1_open, line111_112_2_open;

  // Relative change of a load.
  input Units.PerUnit load3_noise, load13_noise;

  // Change of a voltage set-point.
  input Units.PerUnit G1_v_ref, G2_v_ref, G3_v_ref, G4_v_ref;

  // Change of an active power set-point.
  input Units.PerUnit G1_p_ref, G2_p_ref, G3_p_ref, G4_p_ref;

  // Change of the STATCOM's reactive current.
  input Units.PerUnit statcom3_i_ref;

  // 1 opens the breaker of a unit or a load.
  input Units.PerUnit load3_open, load13_open, statcom3_open, G1_open, G2_open, G3_open, G4_open;

  Grid.Bus bus1(V=1.03, angle=0.143385, fault=bus1_fault)
    annotation (Placement(transformation(origin={290,-154}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus2(V=1.01, angle=-0.02625, fault=bus2_fault)
    annotation (Placement(transformation(origin={240,88}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus11(V=1.03, angle=0, fault=bus11_fault)
    annotation (Placement(transformation(origin={-290,-152}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus12(V=1.01, angle=-0.178112, fault=bus12_fault)
    annotation (Placement(transformation(origin={-240,90}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus101(V=1.010799, angle=0.063905, fault=bus101_fault)
    annotation (Placement(transformation(origin={214,-82}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus102(V=0.987531, angle=-0.108967, fault=bus102_fault)
    annotation (Placement(transformation(origin={156,4}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus111(V=1.00953, angle=-0.081991, fault=bus111_fault)
    annotation (Placement(transformation(origin={-216,-80}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus112(V=0.984952, angle=-0.260828, fault=bus112_fault)
    annotation (Placement(transformation(origin={-156,6}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus3(V=0.976114, angle=-0.251665, fault=bus3_fault)
    annotation (Placement(transformation(origin={54,48}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus13(V=0.971649, angle=-0.406525, fault=bus13_fault)
    annotation (Placement(transformation(origin={-54,48}, extent={{-10,-10},{10,10}})));

  Grid.Line line1_101(R=0.001, X=0.012, open=line1_101_open)
    annotation (Placement(transformation(origin={252,-120}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line2_102(R=0.001, X=0.012, open=line2_102_open)
    annotation (Placement(transformation(origin={202,48}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line11_111(R=0.001, X=0.012, open=line11_111_open)
    annotation (Placement(transformation(origin={-252,-118}, extent={{-10,-10},{10,10}})));
  Grid.Line line12_112(R=0.001, X=0.012, open=line12_112_open)
    annotation (Placement(transformation(origin={-200,50}, extent={{-10,-10},{10,10}})));
  Grid.Line line3_13_1(R=0.022, X=0.22, B=0.33, open=line3_13_1_open)
    annotation (Placement(transformation(origin={0,38}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line3_13_2(R=0.022, X=0.22, B=0.33, open=line3_13_2_open)
    annotation (Placement(transformation(origin={0,14}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line3_13_3(R=0.022, X=0.22, B=0.33, open=line3_13_3_open)
    annotation (Placement(transformation(origin={0,70}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line3_102_1(R=0.002, X=0.02, B=0.03, open=line3_102_1_open)
    annotation (Placement(transformation(origin={108,34}, extent={{-10,-10},{10,10}})));
  Grid.Line line3_102_2(R=0.002, X=0.02, B=0.03, open=line3_102_2_open)
    annotation (Placement(transformation(origin={96,4}, extent={{-10,-10},{10,10}})));
  Grid.Line line13_112_1(R=0.002, X=0.02, B=0.03, open=line13_112_1_open)
    annotation (Placement(transformation(origin={-96,6}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line13_112_2(R=0.002, X=0.02, B=0.03, open=line13_112_2_open)
    annotation (Placement(transformation(origin={-108,36}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line101_102_1(R=0.005, X=0.05, B=0.075, open=line101_102_1_open)
    annotation (Placement(transformation(origin={200,-30}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line101_102_2(R=0.005, X=0.05, B=0.075, open=line101_102_2_open)
    annotation (Placement(transformation(origin={168,-56}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line111_112_1(R=0.005, X=0.05, B=0.075, open=line111_112_1_open)
    annotation (Placement(transformation(origin={-200,-28}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line111_112_2(R=0.005, X=0.05, B=0.075, open=line111_112_2_open)
    annotation (Placement(transformation(origin={-168,-54}, extent={{-10,-10},{10,10}}, rotation=90)));

  Grid.Load load3(P=11.59, Q=2.12, noise=load3_noise, open=load3_open)
    annotation (Placement(transformation(origin={84,96}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load13(P=15.75, Q=2.88, noise=load13_noise, open=load13_open)
    annotation (Placement(transformation(origin={-84,98}, extent={{-10,-10},{10,10}}, rotation=180)));

  Grid.Shunt shunt3(B=3)
    annotation (Placement(transformation(origin={58,112}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Shunt shunt13(B=4)
    annotation (Placement(transformation(origin={-56,112}, extent={{-10,-10},{10,10}}, rotation=180)));

  Converters.STATCOM statcom3(K=0, TR=0, i_ref=statcom3_i_ref, open=statcom3_open)
    annotation (Placement(transformation(origin={14,112}, extent={{-10,-10},{10,10}}, rotation=180)));

  Machines.TwoAxis G1(P=7, Q=1.338606965, V=1.03, H=54, D=D, Xd=0.2, Xq=0.19, Xpd=0.033,
    Xpq=0.061, Tpd0=8, Tpq0=0.4, v_ref=G1_v_ref, p_ref=G1_p_ref, open=G1_open,
    redeclare Exciters.Static exciter(KA=200, TA=0.02))
    annotation (Placement(transformation(origin={328,-188}, extent={{-10,-10},{10,10}}, rotation=90)));
  Machines.TwoAxis G2(P=7, Q=1.592026265, V=1.01, H=54, D=D, Xd=0.2, Xq=0.19, Xpd=0.033,
    Xpq=0.061, Tpd0=8, Tpq0=0.4, v_ref=G2_v_ref, p_ref=G2_p_ref, open=G2_open,
    redeclare Exciters.Static exciter(KA=200, TA=0.02))
    annotation (Placement(transformation(origin={280,122}, extent={{-10,-10},{10,10}}, rotation=90)));
  Machines.TwoAxis G3(P=7.217221117, Q=1.446649295, V=1.03, slack=true, H=63, D=D, Xd=0.2,
    Xq=0.19, Xpd=0.033, Xpq=0.061, Tpd0=8, Tpq0=0.4, v_ref=G3_v_ref, p_ref=G3_p_ref, open=G3_open,
    redeclare Exciters.Static exciter(KA=200, TA=0.02))
    annotation (Placement(transformation(origin={-328,-186}, extent={{-10,-10},{10,10}}, rotation=270)));
  Machines.TwoAxis G4(P=7, Q=1.808335025, V=1.01, H=63, D=D, Xd=0.2, Xq=0.19, Xpd=0.033,
    Xpq=0.061, Tpd0=8, Tpq0=0.4, v_ref=G4_v_ref, p_ref=G4_p_ref, open=G4_open,
    redeclare Exciters.Static exciter(KA=200, TA=0.02))
    annotation (Placement(transformation(origin={-280,124}, extent={{-10,-10},{10,10}}, rotation=270)));

equation
  connect(line1_101.from, bus1.pin) annotation (Line(points={{262,-120},{290,-154}}));
  connect(line1_101.to, bus101.pin) annotation (Line(points={{242,-120},{214,-82}}));
  connect(line2_102.from, bus2.pin) annotation (Line(points={{212,48},{240,88}}));
  connect(line2_102.to, bus102.pin) annotation (Line(points={{192,48},{156,4}}));
  connect(line11_111.from, bus11.pin) annotation (Line(points={{-262,-118},{-290,-152}}));
  connect(line11_111.to, bus111.pin) annotation (Line(points={{-242,-118},{-216,-80}}));
  connect(line12_112.from, bus12.pin) annotation (Line(points={{-210,50},{-240,90}}));
  connect(line12_112.to, bus112.pin) annotation (Line(points={{-190,50},{-156,6}}));
  connect(line3_13_1.from, bus3.pin) annotation (Line(points={{10,38},{54,48}}));
  connect(line3_13_1.to, bus13.pin) annotation (Line(points={{-10,38},{-54,48}}));
  connect(line3_13_2.from, bus3.pin) annotation (Line(points={{10,14},{54,48}}));
  connect(line3_13_2.to, bus13.pin) annotation (Line(points={{-10,14},{-54,48}}));
  connect(line3_13_3.from, bus3.pin) annotation (Line(points={{10,70},{54,48}}));
  connect(line3_13_3.to, bus13.pin) annotation (Line(points={{-10,70},{-54,48}}));
  connect(line3_102_1.from, bus3.pin) annotation (Line(points={{98,34},{54,48}}));
  connect(line3_102_1.to, bus102.pin) annotation (Line(points={{118,34},{156,4}}));
  connect(line3_102_2.from, bus3.pin) annotation (Line(points={{86,4},{54,48}}));
  connect(line3_102_2.to, bus102.pin) annotation (Line(points={{106,4},{156,4}}));
  connect(line13_112_1.from, bus13.pin) annotation (Line(points={{-86,6},{-54,48}}));
  connect(line13_112_1.to, bus112.pin) annotation (Line(points={{-106,6},{-156,6}}));
  connect(line13_112_2.from, bus13.pin) annotation (Line(points={{-98,36},{-54,48}}));
  connect(line13_112_2.to, bus112.pin) annotation (Line(points={{-118,36},{-156,6}}));
  connect(line101_102_1.from, bus101.pin) annotation (Line(points={{200,-40},{214,-82}}));
  connect(line101_102_1.to, bus102.pin) annotation (Line(points={{200,-20},{156,4}}));
  connect(line101_102_2.from, bus101.pin) annotation (Line(points={{168,-66},{214,-82}}));
  connect(line101_102_2.to, bus102.pin) annotation (Line(points={{168,-46},{156,4}}));
  connect(line111_112_1.from, bus111.pin) annotation (Line(points={{-200,-38},{-216,-80}}));
  connect(line111_112_1.to, bus112.pin) annotation (Line(points={{-200,-18},{-156,6}}));
  connect(line111_112_2.from, bus111.pin) annotation (Line(points={{-168,-64},{-216,-80}}));
  connect(line111_112_2.to, bus112.pin) annotation (Line(points={{-168,-44},{-156,6}}));
  connect(load3.pin, bus3.pin) annotation (Line(points={{84,86},{54,48}}));
  connect(load13.pin, bus13.pin) annotation (Line(points={{-84,88},{-54,48}}));
  connect(shunt3.pin, bus3.pin) annotation (Line(points={{58,102},{54,48}}));
  connect(shunt13.pin, bus13.pin) annotation (Line(points={{-56,102},{-54,48}}));
  connect(statcom3.pin, bus3.pin) annotation (Line(points={{14,102},{54,48}}));
  connect(G1.pin, bus1.pin) annotation (Line(points={{318,-188},{290,-154}}));
  connect(G2.pin, bus2.pin) annotation (Line(points={{270,122},{240,88}}));
  connect(G3.pin, bus11.pin) annotation (Line(points={{-318,-186},{-290,-152}}));
  connect(G4.pin, bus12.pin) annotation (Line(points={{-270,124},{-240,90}}));

  annotation (
    Diagram(coordinateSystem(extent={{-368,-368},{368,368}})),
    Documentation(info="<html>
<p>Two areas of two machines each, with an inter-area mode that is barely damped. The machines are
<code>TwoAxis</code> with <code>Static</code> exciters and constant torque, and the loads are
constant impedances. G1 to G4 stand at buses 1, 2, 11 and 12.</p>
<p>The armature resistance is zero, since only that gives the book's eigenvalues. They are those
with D = 0. D = 1 gives the modes of Shetty's identification study.</p>
<p>The STATCOM at bus 3 is that study's. It has no regulator, and gives no current until its input
asks for some, so it adds its own lag of 20 ms and moves no mode.</p>
<p>Source: K. R. Padiyar, <i>Power System Dynamics: Stability and Control</i>, 2nd edition, section
9.6.1.</p>
</html>"));
end TwoArea;
