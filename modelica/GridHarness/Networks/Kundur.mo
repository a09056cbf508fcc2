within GridHarness.Networks;
model Kundur "Kundur's two areas: 4 machines, 11 buses"
  parameter Units.PerUnit pss_gain = 20 "Gain of every stabilizer";
  inner System system(frequency=60, base=100)
    annotation (Placement(transformation(origin={-394,394}, extent={{-10,-10},{10,10}})));

  // 1 applies a three-phase fault.
  input Units.PerUnit bus1_fault, bus2_fault, bus3_fault, bus4_fault, bus5_fault, bus6_fault,
    bus7_fault, bus8_fault, bus9_fault, bus10_fault, bus11_fault;

  // 1 opens a branch.
  input Units.PerUnit line5_6_open, line6_7_open, line7_8_1_open, line7_8_2_open, line8_9_1_open,
    line8_9_2_open, line9_10_open, line10_11_open, transformer5_1_open, transformer6_2_open,
    transformer11_3_open, transformer10_4_open;

  // Relative change of a load.
  input Units.PerUnit load7_noise, load9_noise;

  // Change of a voltage set-point.
  input Units.PerUnit G1_v_ref, G2_v_ref, G3_v_ref, G4_v_ref;

  // Change of an active power set-point.
  input Units.PerUnit G1_p_ref, G2_p_ref, G3_p_ref, G4_p_ref;

  // 1 opens the breaker of a unit or a load.
  input Units.PerUnit load7_open, load9_open, G1_open, G2_open, G3_open, G4_open;

  Grid.Bus bus1(V=1.03, angle=0, fault=bus1_fault) "20 kV"
    annotation (Placement(transformation(origin={338,-164}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus2(V=1.01, angle=-0.170465, fault=bus2_fault) "20 kV"
    annotation (Placement(transformation(origin={294,86}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus3(V=1.03, angle=-0.472714, fault=bus3_fault) "20 kV"
    annotation (Placement(transformation(origin={-338,-164}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus4(V=1.01, angle=-0.650558, fault=bus4_fault) "20 kV"
    annotation (Placement(transformation(origin={-294,88}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus5(V=1.00645, angle=-0.112799, fault=bus5_fault) "230 kV"
    annotation (Placement(transformation(origin={266,-88}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus6(V=0.978119, angle=-0.288837, fault=bus6_fault) "230 kV"
    annotation (Placement(transformation(origin={212,8}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus7(V=0.960998, angle=-0.435619, fault=bus7_fault) "230 kV"
    annotation (Placement(transformation(origin={104,50}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus8(V=0.948586, angle=-0.677765, fault=bus8_fault) "230 kV"
    annotation (Placement(transformation(origin={0,28}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus9(V=0.971364, angle=-0.915148, fault=bus9_fault) "230 kV"
    annotation (Placement(transformation(origin={-104,50}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus10(V=0.983462, angle=-0.768284, fault=bus10_fault) "230 kV"
    annotation (Placement(transformation(origin={-212,8}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus11(V=1.008258, angle=-0.588362, fault=bus11_fault) "230 kV"
    annotation (Placement(transformation(origin={-266,-88}, extent={{-10,-10},{10,10}})));

  Grid.Line line5_6(R=0.0025, X=0.025, B=0.04375, open=line5_6_open)
    annotation (Placement(transformation(origin={236,-44}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line6_7(R=0.001, X=0.01, B=0.0175, open=line6_7_open)
    annotation (Placement(transformation(origin={154,20}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line7_8_1(R=0.011, X=0.11, B=0.1925, open=line7_8_1_open)
    annotation (Placement(transformation(origin={56,12}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line7_8_2(R=0.011, X=0.11, B=0.1925, open=line7_8_2_open)
    annotation (Placement(transformation(origin={48,56}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line8_9_1(R=0.011, X=0.11, B=0.1925, open=line8_9_1_open)
    annotation (Placement(transformation(origin={-56,14}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line8_9_2(R=0.011, X=0.11, B=0.1925, open=line8_9_2_open)
    annotation (Placement(transformation(origin={-48,56}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line9_10(R=0.001, X=0.01, B=0.0175, open=line9_10_open)
    annotation (Placement(transformation(origin={-154,20}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line10_11(R=0.0025, X=0.025, B=0.04375, open=line10_11_open)
    annotation (Placement(transformation(origin={-236,-44}, extent={{-10,-10},{10,10}}, rotation=270)));

  Grid.Transformer transformer5_1(X=0.01666666667, open=transformer5_1_open)
    annotation (Placement(transformation(origin={302,-128}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Transformer transformer6_2(X=0.01666666667, open=transformer6_2_open)
    annotation (Placement(transformation(origin={256,48}, extent={{-10,-10},{10,10}})));
  Grid.Transformer transformer11_3(X=0.01666666667, open=transformer11_3_open)
    annotation (Placement(transformation(origin={-302,-126}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Transformer transformer10_4(X=0.01666666667, open=transformer10_4_open)
    annotation (Placement(transformation(origin={-256,48}, extent={{-10,-10},{10,10}}, rotation=180)));

  Grid.Load load7(P=9.67, Q=1, P_current=1, noise=load7_noise, open=load7_open)
    annotation (Placement(transformation(origin={98,110}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load9(P=17.67, Q=1, P_current=1, noise=load9_noise, open=load9_open)
    annotation (Placement(transformation(origin={-98,112}, extent={{-10,-10},{10,10}}, rotation=180)));

  Grid.Shunt shunt7(B=2)
    annotation (Placement(transformation(origin={134,94}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Shunt shunt9(B=3.5)
    annotation (Placement(transformation(origin={-134,96}, extent={{-10,-10},{10,10}}, rotation=180)));

  Machines.GENROU G1(P=7.00104802, Q=1.850667154, V=1.03, slack=true, rating=900, Tpd0=8,
    Tppd0=0.03, Tpq0=0.4, Tppq0=0.05, H=6.5, Xd=1.8, Xq=1.7, Xpd=0.3, Xpq=0.55, Xpp=0.25, Xl=0.2,
    v_ref=G1_v_ref, p_ref=G1_p_ref, open=G1_open,
    redeclare Exciters.EXST1 exciter(TR=0.01, KA=200),
    redeclare Stabilizers.IEEEST stabilizer(ICS=1, T1=0.05, T2=0.02, T3=3, T4=5.4, T5=10, T6=10,
      KS=pss_gain, LSMAX=0.2, LSMIN=-0.2))
    annotation (Placement(transformation(origin={374,-200}, extent={{-10,-10},{10,10}})));
  Machines.GENROU G2(P=7, Q=2.346764211, V=1.01, rating=900, Tpd0=8, Tppd0=0.03, Tpq0=0.4,
    Tppq0=0.05, H=6.5, Xd=1.8, Xq=1.7, Xpd=0.3, Xpq=0.55, Xpp=0.25, Xl=0.2, v_ref=G2_v_ref,
    p_ref=G2_p_ref, open=G2_open,
    redeclare Exciters.EXST1 exciter(TR=0.01, KA=200),
    redeclare Stabilizers.IEEEST stabilizer(ICS=1, T1=0.05, T2=0.02, T3=3, T4=5.4, T5=10, T6=10,
      KS=pss_gain, LSMAX=0.2, LSMIN=-0.2))
    annotation (Placement(transformation(origin={334,120}, extent={{-10,-10},{10,10}}, rotation=90)));
  Machines.GENROU G3(P=7.19, Q=1.759856554, V=1.03, rating=900, Tpd0=8, Tppd0=0.03, Tpq0=0.4,
    Tppq0=0.05, H=6.175, Xd=1.8, Xq=1.7, Xpd=0.3, Xpq=0.55, Xpp=0.25, Xl=0.2, v_ref=G3_v_ref,
    p_ref=G3_p_ref, open=G3_open,
    redeclare Exciters.EXST1 exciter(TR=0.01, KA=200),
    redeclare Stabilizers.IEEEST stabilizer(ICS=1, T1=0.05, T2=0.02, T3=3, T4=5.4, T5=10, T6=10,
      KS=pss_gain, LSMAX=0.2, LSMIN=-0.2))
    annotation (Placement(transformation(origin={-374,-200}, extent={{-10,-10},{10,10}})));
  Machines.GENROU G4(P=7, Q=2.02071267, V=1.01, rating=900, Tpd0=8, Tppd0=0.03, Tpq0=0.4,
    Tppq0=0.05, H=6.175, Xd=1.8, Xq=1.7, Xpd=0.3, Xpq=0.55, Xpp=0.25, Xl=0.2, v_ref=G4_v_ref,
    p_ref=G4_p_ref, open=G4_open,
    redeclare Exciters.EXST1 exciter(TR=0.01, KA=200),
    redeclare Stabilizers.IEEEST stabilizer(ICS=1, T1=0.05, T2=0.02, T3=3, T4=5.4, T5=10, T6=10,
      KS=pss_gain, LSMAX=0.2, LSMIN=-0.2))
    annotation (Placement(transformation(origin={-334,122}, extent={{-10,-10},{10,10}}, rotation=270)));

equation
  connect(line5_6.from, bus5.pin) annotation (Line(points={{236,-54},{266,-88}}));
  connect(line5_6.to, bus6.pin) annotation (Line(points={{236,-34},{212,8}}));
  connect(line6_7.from, bus6.pin) annotation (Line(points={{164,20},{212,8}}));
  connect(line6_7.to, bus7.pin) annotation (Line(points={{144,20},{104,50}}));
  connect(line7_8_1.from, bus7.pin) annotation (Line(points={{66,12},{104,50}}));
  connect(line7_8_1.to, bus8.pin) annotation (Line(points={{46,12},{0,28}}));
  connect(line7_8_2.from, bus7.pin) annotation (Line(points={{58,56},{104,50}}));
  connect(line7_8_2.to, bus8.pin) annotation (Line(points={{38,56},{0,28}}));
  connect(line8_9_1.from, bus8.pin) annotation (Line(points={{-46,14},{0,28}}));
  connect(line8_9_1.to, bus9.pin) annotation (Line(points={{-66,14},{-104,50}}));
  connect(line8_9_2.from, bus8.pin) annotation (Line(points={{-38,56},{0,28}}));
  connect(line8_9_2.to, bus9.pin) annotation (Line(points={{-58,56},{-104,50}}));
  connect(line9_10.from, bus9.pin) annotation (Line(points={{-144,20},{-104,50}}));
  connect(line9_10.to, bus10.pin) annotation (Line(points={{-164,20},{-212,8}}));
  connect(line10_11.from, bus10.pin) annotation (Line(points={{-236,-34},{-212,8}}));
  connect(line10_11.to, bus11.pin) annotation (Line(points={{-236,-54},{-266,-88}}));
  connect(transformer5_1.from, bus5.pin) annotation (Line(points={{302,-118},{266,-88}}));
  connect(transformer5_1.to, bus1.pin) annotation (Line(points={{302,-138},{338,-164}}));
  connect(transformer6_2.from, bus6.pin) annotation (Line(points={{246,48},{212,8}}));
  connect(transformer6_2.to, bus2.pin) annotation (Line(points={{266,48},{294,86}}));
  connect(transformer11_3.from, bus11.pin) annotation (Line(points={{-302,-116},{-266,-88}}));
  connect(transformer11_3.to, bus3.pin) annotation (Line(points={{-302,-136},{-338,-164}}));
  connect(transformer10_4.from, bus10.pin) annotation (Line(points={{-246,48},{-212,8}}));
  connect(transformer10_4.to, bus4.pin) annotation (Line(points={{-266,48},{-294,88}}));
  connect(load7.pin, bus7.pin) annotation (Line(points={{98,100},{104,50}}));
  connect(load9.pin, bus9.pin) annotation (Line(points={{-98,102},{-104,50}}));
  connect(shunt7.pin, bus7.pin) annotation (Line(points={{134,84},{104,50}}));
  connect(shunt9.pin, bus9.pin) annotation (Line(points={{-134,86},{-104,50}}));
  connect(G1.pin, bus1.pin) annotation (Line(points={{374,-190},{338,-164}}));
  connect(G2.pin, bus2.pin) annotation (Line(points={{324,120},{294,86}}));
  connect(G3.pin, bus3.pin) annotation (Line(points={{-374,-190},{-338,-164}}));
  connect(G4.pin, bus4.pin) annotation (Line(points={{-324,122},{-294,88}}));

  annotation (
    Diagram(coordinateSystem(extent={{-414,-414},{414,414}})),
    Documentation(info="<html>
<p>Two areas of two 900 MVA machines each, joined by a weak tie. It is the usual small example of an
inter-area mode. Each machine is a <code>GENROU</code> with the thyristor exciter <code>EXST1</code>
and the stabilizer <code>IEEEST</code>. There are no governors. Loads are constant current in P and
constant impedance in Q.</p>
<p>Unlike the book's, the machines have no saturation or armature resistance. The limits of the
controls are not the book's either: the exciters have none to speak of.</p>
<p>A lower <code>pss_gain</code> gives a poorly damped inter-area mode; at zero it is unstable.</p>
<p>Source: P. Kundur, <i>Power System Stability and Control</i>, example 12.6, with the thyristor
exciter and the stabilizer.</p>
</html>"));
end Kundur;
