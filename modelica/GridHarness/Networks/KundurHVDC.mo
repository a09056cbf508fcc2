within GridHarness.Networks;
model KundurHVDC "Kundur's two areas with a VSC-HVDC link beside the tie"
  input Real probe(unit="MW") "Active power through the link into bus 7, before its delay and filter";
  input Units.PerUnit noise "Active power into bus 2";
  output Real angle_difference(unit="deg") = 90/asin(1.0)*atan2(
    bus7.pin.vi*bus9.pin.vr - bus7.pin.vr*bus9.pin.vi,
    bus7.pin.vr*bus9.pin.vr + bus7.pin.vi*bus9.pin.vi) "Phase of bus 7 minus that of bus 9";
  output Real tie_power(unit="MW") = -system.base*(line7_8_1.p + line7_8_2.p)
    "Active power that arrives at bus 7 on the tie";
  inner System system(frequency=60, base=100, turbine_power=true)
    annotation (Placement(transformation(origin={-368,368}, extent={{-10,-10},{10,10}})));

  // 1 applies a three-phase fault.
  input Units.PerUnit bus1_fault, bus2_fault, bus3_fault, bus4_fault, bus5_fault, bus6_fault,
    bus7_fault, bus8_fault, bus9_fault, bus10_fault, bus11_fault;

  // 1 opens a branch.
  input Units.PerUnit transformer1_5_open, transformer2_6_open, transformer11_3_open,
    transformer10_4_open, line5_6_open, line6_7_open, line7_8_1_open, line7_8_2_open,
    line8_9_1_open, line8_9_2_open, line9_10_open, line10_11_open;

  // Relative change of a load.
  input Units.PerUnit load7_noise, load9_noise;

  // Change of a voltage set-point.
  input Units.PerUnit G1_v_ref, G2_v_ref, G3_v_ref, G4_v_ref;

  // Change of an active power set-point.
  input Units.PerUnit G1_p_ref, G2_p_ref, G3_p_ref, G4_p_ref;

  // 1 opens the breaker of a unit or a load.
  input Units.PerUnit load7_open, load9_open, G1_open, G2_open, G3_open, G4_open, link_open;

  Grid.Bus bus1(V=1.03, angle=0.353793, fault=bus1_fault)
    annotation (Placement(transformation(origin={280,-168}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus2(V=1.01, angle=0.183373, fault=bus2_fault)
    annotation (Placement(transformation(origin={248,88}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus3(V=1.03, angle=-0.118682, fault=bus3_fault)
    annotation (Placement(transformation(origin={-306,-170}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus4(V=1.01, angle=-0.296569, fault=bus4_fault)
    annotation (Placement(transformation(origin={-262,60}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus5(V=1.00645, angle=0.240989, fault=bus5_fault)
    annotation (Placement(transformation(origin={212,-90}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus6(V=0.978123, angle=0.064977, fault=bus6_fault)
    annotation (Placement(transformation(origin={162,10}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus7(V=0.961007, angle=-0.081792, fault=bus7_fault)
    annotation (Placement(transformation(origin={50,48}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus8(V=0.948599, angle=-0.323873, fault=bus8_fault)
    annotation (Placement(transformation(origin={-14,120}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus9(V=0.971353, angle=-0.561197, fault=bus9_fault)
    annotation (Placement(transformation(origin={-68,38}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus10(V=0.983451, angle=-0.41432, fault=bus10_fault)
    annotation (Placement(transformation(origin={-172,-12}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus11(V=1.008248, angle=-0.23437, fault=bus11_fault)
    annotation (Placement(transformation(origin={-222,-110}, extent={{-10,-10},{10,10}})));

  Grid.Transformer transformer1_5(X=0.01667, open=transformer1_5_open)
    annotation (Placement(transformation(origin={246,-130}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Transformer transformer2_6(X=0.01667, open=transformer2_6_open)
    annotation (Placement(transformation(origin={208,50}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Transformer transformer11_3(X=0.01667, open=transformer11_3_open)
    annotation (Placement(transformation(origin={-262,-144}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Transformer transformer10_4(X=0.01667, open=transformer10_4_open)
    annotation (Placement(transformation(origin={-220,24}, extent={{-10,-10},{10,10}}, rotation=180)));

  Grid.Line line5_6(R=0.0025, X=0.025, B=0.04375, open=line5_6_open)
    annotation (Placement(transformation(origin={184,-44}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line6_7(R=0.001, X=0.01, B=0.0175, open=line6_7_open)
    annotation (Placement(transformation(origin={102,18}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line7_8_1(R=0.011, X=0.11, B=0.1925, open=line7_8_1_open)
    annotation (Placement(transformation(origin={40,114}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line7_8_2(R=0.011, X=0.11, B=0.1925, open=line7_8_2_open)
    annotation (Placement(transformation(origin={26,86}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line8_9_1(R=0.011, X=0.11, B=0.1925, open=line8_9_1_open)
    annotation (Placement(transformation(origin={-50,80}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line8_9_2(R=0.011, X=0.11, B=0.1925, open=line8_9_2_open)
    annotation (Placement(transformation(origin={-68,106}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line9_10(R=0.001, X=0.01, B=0.0175, open=line9_10_open)
    annotation (Placement(transformation(origin={-114,2}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line10_11(R=0.0025, X=0.025, B=0.04375, open=line10_11_open)
    annotation (Placement(transformation(origin={-192,-66}, extent={{-10,-10},{10,10}}, rotation=270)));

  Grid.Load load7(P=9.67, Q=-0.847, P_current=1, noise=load7_noise, open=load7_open)
    annotation (Placement(transformation(origin={90,86}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load9(P=17.67, Q=-2.302, P_current=1, noise=load9_noise, open=load9_open)
    annotation (Placement(transformation(origin={-112,72}, extent={{-10,-10},{10,10}}, rotation=270)));

  Machines.GENROU G1(P=7, Q=1.850347743, V=1.03, rating=900, Tpd0=8, Tppd0=0.03, Tpq0=0.4,
    Tppq0=0.05, H=6.5, D=0.02, Xd=1.8, Xq=1.7, Xpd=0.3, Xpq=0.55, Xpp=0.25, Xl=0.2, S10=0.186,
    S12=0.802, Ra=0.0025, v_ref=G1_v_ref, p_ref=G1_p_ref, open=G1_open,
    redeclare Exciters.SEXS exciter(TA_TB=1, TB=1, K=200, TE=0.01, EMIN=0, EMAX=4))
    annotation (Placement(transformation(origin={312,-208}, extent={{-10,-10},{10,10}})));
  Machines.GENROU G2(P=7, Q=2.346236789, V=1.01, rating=900, Tpd0=8, Tppd0=0.03, Tpq0=0.4,
    Tppq0=0.05, H=6.5, D=0.02, Xd=1.8, Xq=1.7, Xpd=0.3, Xpq=0.55, Xpp=0.25, Xl=0.2, S10=0.186,
    S12=0.802, Ra=0.0025, v_ref=G2_v_ref, p_ref=G2_p_ref, open=G2_open,
    redeclare Exciters.ESDC1A exciter(TR=0.5, KA=20, TA=0.055, TB=1, TC=1, VRMAX=4, VRMIN=-4,
      KE=-0.052927, TE=0.36, KF=0.125, TF1=1.8, E1=1, SE1=0.0164, E2=2, SE2=0.0481))
    annotation (Placement(transformation(origin={258,142}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.GENROU G3(P=7.190948742, Q=1.760396223, V=1.03, slack=true, phase=-0.1186823891,
    rating=900, Tpd0=8, Tppd0=0.03, Tpq0=0.4, Tppq0=0.05, H=6.175, Xd=1.8, Xq=1.7, Xpd=0.3,
    Xpq=0.55, Xpp=0.25, Xl=0.2, S10=0.186, S12=0.802, Ra=0.0025, v_ref=G3_v_ref, p_ref=G3_p_ref,
    open=G3_open,
    redeclare Exciters.SEXS exciter(TA_TB=0.1, TB=10, K=200, TE=0.1, EMIN=0, EMAX=4))
    annotation (Placement(transformation(origin={-348,-198}, extent={{-10,-10},{10,10}}, rotation=270)));
  Machines.GENROU G4(P=7, Q=2.021142549, V=1.01, rating=350, Tpd0=8, Tppd0=0.03, Tpq0=0.4,
    Tppq0=0.05, H=6.175, D=0.02, Xd=1.8, Xq=1.7, Xpd=0.3, Xpq=0.55, Xpp=0.25, Xl=0.2, S10=0.186,
    S12=0.802, Ra=0.0025, v_ref=G4_v_ref, p_ref=G4_p_ref, open=G4_open,
    redeclare Exciters.ESDC1A exciter(TR=0.05, KA=20, TA=0.055, TB=1, TC=1, VRMAX=4, VRMIN=-4,
      KE=-0.072, TE=0.36, KF=0.125, TF1=1.8, E1=1, SE1=0.0164, E2=2, SE2=0.0481))
    annotation (Placement(transformation(origin={-302,92}, extent={{-10,-10},{10,10}}, rotation=270)));

  Converters.HVDC link(p_ref=probeFilter.y, open=link_open)
    annotation (Placement(transformation(origin={-6,20}, extent={{-10,-10},{10,10}}, rotation=180)));

  Converters.VSC disturbance(T=0, P_max=1000, Q_max=1000, p_ref=noise)
    annotation (Placement(transformation(origin={304,82}, extent={{-10,-10},{10,10}}, rotation=90)));
  Blocks.LeadLag probeDelay(T_lead=-0.05, T_lag=0.05, u=probe/system.base);
  Blocks.Lag probeFilter(T=0.1, u=probeDelay.y);

equation
  connect(transformer1_5.from, bus1.pin) annotation (Line(points={{246,-140},{280,-168}}));
  connect(transformer1_5.to, bus5.pin) annotation (Line(points={{246,-120},{212,-90}}));
  connect(transformer2_6.from, bus2.pin) annotation (Line(points={{218,50},{248,88}}));
  connect(transformer2_6.to, bus6.pin) annotation (Line(points={{198,50},{162,10}}));
  connect(transformer11_3.from, bus11.pin) annotation (Line(points={{-252,-144},{-222,-110}}));
  connect(transformer11_3.to, bus3.pin) annotation (Line(points={{-272,-144},{-306,-170}}));
  connect(transformer10_4.from, bus10.pin) annotation (Line(points={{-210,24},{-172,-12}}));
  connect(transformer10_4.to, bus4.pin) annotation (Line(points={{-230,24},{-262,60}}));
  connect(line5_6.from, bus5.pin) annotation (Line(points={{184,-54},{212,-90}}));
  connect(line5_6.to, bus6.pin) annotation (Line(points={{184,-34},{162,10}}));
  connect(line6_7.from, bus6.pin) annotation (Line(points={{112,18},{162,10}}));
  connect(line6_7.to, bus7.pin) annotation (Line(points={{92,18},{50,48}}));
  connect(line7_8_1.from, bus7.pin) annotation (Line(points={{40,104},{50,48}}));
  connect(line7_8_1.to, bus8.pin) annotation (Line(points={{40,124},{-14,120}}));
  connect(line7_8_2.from, bus7.pin) annotation (Line(points={{26,76},{50,48}}));
  connect(line7_8_2.to, bus8.pin) annotation (Line(points={{26,96},{-14,120}}));
  connect(line8_9_1.from, bus8.pin) annotation (Line(points={{-50,90},{-14,120}}));
  connect(line8_9_1.to, bus9.pin) annotation (Line(points={{-50,70},{-68,38}}));
  connect(line8_9_2.from, bus8.pin) annotation (Line(points={{-68,116},{-14,120}}));
  connect(line8_9_2.to, bus9.pin) annotation (Line(points={{-68,96},{-68,38}}));
  connect(line9_10.from, bus9.pin) annotation (Line(points={{-104,2},{-68,38}}));
  connect(line9_10.to, bus10.pin) annotation (Line(points={{-124,2},{-172,-12}}));
  connect(line10_11.from, bus10.pin) annotation (Line(points={{-192,-56},{-172,-12}}));
  connect(line10_11.to, bus11.pin) annotation (Line(points={{-192,-76},{-222,-110}}));
  connect(load7.pin, bus7.pin) annotation (Line(points={{80,86},{50,48}}));
  connect(load9.pin, bus9.pin) annotation (Line(points={{-102,72},{-68,38}}));
  connect(G1.pin, bus1.pin) annotation (Line(points={{312,-198},{280,-168}}));
  connect(G2.pin, bus2.pin) annotation (Line(points={{258,132},{248,88}}));
  connect(G3.pin, bus3.pin) annotation (Line(points={{-338,-198},{-306,-170}}));
  connect(G4.pin, bus4.pin) annotation (Line(points={{-292,92},{-262,60}}));
  connect(link.from, bus7.pin) annotation (Line(points={{4,20},{50,48}}));
  connect(link.to, bus9.pin) annotation (Line(points={{-16,20},{-68,38}}));
  connect(disturbance.pin, bus2.pin) annotation (Line(points={{294,82},{248,88}}));

  annotation (
    Diagram(coordinateSystem(extent={{-388,-388},{388,388}})),
    Documentation(info="<html>
<p>Kundur's two areas, with an HVDC link through which the inter-area mode is probed. The machines
are <code>GENROU</code>, two with the exciter <code>SEXS</code> and two with <code>ESDC1A</code>.
The numbers are those of the authors' model, odd ones included: G4 gives 700 MW on a rating of 350
MVA, and G2's transducer takes 0.5 s. There are no governors or stabilizers. Loads are constant
current in P and constant impedance in Q, with the capacitors netted into Q. The link joins buses 7
and 9, and is idle at the start.</p>
<p>As in their model, the turbines give power, not torque. That accounts for two thirds of the
inter-area mode's damping.</p>
<p>The probe's delay of 0.1 s is its first-order Pade approximation.</p>
<p>Source: the first test system of S. Boersma and others, <i>Probing signal design for enhanced
damping estimation in power networks</i>, 2021.</p>
</html>"));
end KundurHVDC;
