within GridHarness.Networks;
model Microgrid "A battery, a PV array and a load, fed by one machine"
  inner System system(frequency=60, base=1)
    annotation (Placement(transformation(origin={-174,174}, extent={{-10,-10},{10,10}})));

  // 1 applies a three-phase fault.
  input Units.PerUnit bus1_fault, bus2_fault, bus3_fault, bus4_fault;

  // 1 opens a branch.
  input Units.PerUnit transformer1_2_open, transformer2_3_open, transformer2_4_open;

  // Relative change of a load.
  input Units.PerUnit load2_noise;

  // Change of a voltage set-point.
  input Units.PerUnit G1_v_ref, bess_v_ref;

  // Change of an active power set-point.
  input Units.PerUnit G1_p_ref, bess_p_ref;

  // Change of a reactive power set-point.
  input Units.PerUnit bess_q_ref, pv_q_ref;

  // 1 makes the battery form the grid. It also does so while G1 or transformer1_2 is open.
  input Units.PerUnit bess_forming;

  // Change of the irradiance.
  input Units.Irradiance pv_sun;

  // 1 opens the breaker of a unit or a load.
  input Units.PerUnit load2_open, G1_open, bess_open, pv_open;

  Grid.Bus bus1(fault=bus1_fault) "20 kV"
    annotation (Placement(transformation(origin={102,0}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus2(fault=bus2_fault) "600 V, the point of common coupling"
    annotation (Placement(transformation(origin={-8,0}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus3(fault=bus3_fault) "Terminals of the battery's inverter"
    annotation (Placement(transformation(origin={-40,-106}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus4(fault=bus4_fault) "Terminals of the PV inverter"
    annotation (Placement(transformation(origin={-38,106}, extent={{-10,-10},{10,10}})));

  Grid.Transformer transformer1_2(R=0.005, X=0.05, open=transformer1_2_open)
    annotation (Placement(transformation(origin={50,0}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Transformer transformer2_3(R=0.006, X=0.06, open=transformer2_3_open)
    annotation (Placement(transformation(origin={-20,-56}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Transformer transformer2_4(R=0.006, X=0.06, open=transformer2_4_open)
    annotation (Placement(transformation(origin={-20,56}, extent={{-10,-10},{10,10}}, rotation=90)));

  Grid.Load load2(P=0.6, Q=0.1, noise=load2_noise, open=load2_open)
    annotation (Placement(transformation(origin={-64,0}, extent={{-10,-10},{10,10}}, rotation=270)));

  Machines.GENROU G1(P=0.4, Q=0.1, V=1.01, slack=true, rating=1.3, Tpd0=4, Tppd0=0.03, Tpq0=0.4,
    Tppq0=0.05, H=3, Xd=1.8, Xq=1.7, Xpd=0.3, Xpq=0.55, Xpp=0.2, Xl=0.15, v_ref=G1_v_ref,
    p_ref=G1_p_ref, open=G1_open,
    redeclare Exciters.SEXS exciter(TA_TB=0.2, TB=5, K=100, TE=0.05, EMIN=0, EMAX=5),
    redeclare Governors.TGOV1 governor(R=0.05, T1=0.2, T3=0.3, VMIN=-0.1))
    annotation (Placement(transformation(origin={154,0}, extent={{-10,-10},{10,10}}, rotation=90)));

  Inverters.BESS bess(former(droop=0.005), islanded=G1_open + transformer1_2_open,
    forming=bess_forming, p_ref=bess_p_ref, q_ref=bess_q_ref, v_ref=bess_v_ref, open=bess_open)
    annotation (Placement(transformation(origin={-58,-154}, extent={{-10,-10},{10,10}})));

  Inverters.PV pv(irradiance=200, sun=pv_sun, q_ref=pv_q_ref, open=pv_open)
    annotation (Placement(transformation(origin={-56,154}, extent={{-10,-10},{10,10}}, rotation=180)));

equation
  connect(transformer1_2.from, bus1.pin) annotation (Line(points={{60,0},{102,0}}));
  connect(transformer1_2.to, bus2.pin) annotation (Line(points={{40,0},{-8,0}}));
  connect(transformer2_3.from, bus2.pin) annotation (Line(points={{-20,-46},{-8,0}}));
  connect(transformer2_3.to, bus3.pin) annotation (Line(points={{-20,-66},{-40,-106}}));
  connect(transformer2_4.from, bus2.pin) annotation (Line(points={{-20,46},{-8,0}}));
  connect(transformer2_4.to, bus4.pin) annotation (Line(points={{-20,66},{-38,106}}));
  connect(load2.pin, bus2.pin) annotation (Line(points={{-54,0},{-8,0}}));
  connect(G1.pin, bus1.pin) annotation (Line(points={{144,0},{102,0}}));
  connect(bess.pin, bus3.pin) annotation (Line(points={{-58,-144},{-40,-106}}));
  connect(pv.pin, bus4.pin) annotation (Line(points={{-56,144},{-38,106}}));

  annotation (
    Diagram(coordinateSystem(extent={{-194,-194},{194,194}})),
    Documentation(info="<html>
<p>A machine of 1.3 MVA feeds bus 2, which has a load, an <code>Inverters.BESS</code> and an
<code>Inverters.PV</code>. Opening transformer1_2 islands that bus, and the battery then forms the
grid.</p>
<p>Source: test system 1 of chapter 7 of F. Al Hasnain's dissertation, <i>Power System Oscillation
Identification, Classification and Control Based on Subspace Identification</i>. The text gives the
ratings, the load, the battery's cells and the PV modules, and the droop of 0.5 % is read from its
islanded frequencies. The machine's constants and controls, the transformers, the filters and all
gains are this library's own.</p>
</html>"));
end Microgrid;
