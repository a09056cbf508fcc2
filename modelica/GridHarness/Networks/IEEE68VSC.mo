within GridHarness.Networks;
model IEEE68VSC "IEEE 68 buses with three converters: 16 third-order machines"
  inner System system(frequency=60, base=100)
    annotation (Placement(transformation(origin={-750,750}, extent={{-10,-10},{10,10}})));

  // 1 applies a three-phase fault.
  input Units.PerUnit bus1_fault, bus2_fault, bus3_fault, bus4_fault, bus5_fault, bus6_fault,
    bus7_fault, bus8_fault, bus9_fault, bus10_fault, bus11_fault, bus12_fault, bus13_fault,
    bus14_fault, bus15_fault, bus16_fault, bus17_fault, bus18_fault, bus19_fault, bus20_fault,
    bus21_fault, bus22_fault, bus23_fault, bus24_fault, bus25_fault, bus26_fault, bus27_fault,
    bus28_fault, bus29_fault, bus30_fault, bus31_fault, bus32_fault, bus33_fault, bus34_fault,
    bus35_fault, bus36_fault, bus37_fault, bus38_fault, bus39_fault, bus40_fault, bus41_fault,
    bus42_fault, bus43_fault, bus44_fault, bus45_fault, bus46_fault, bus47_fault, bus48_fault,
    bus49_fault, bus50_fault, bus51_fault, bus52_fault, bus53_fault, bus54_fault, bus55_fault,
    bus56_fault, bus57_fault, bus58_fault, bus59_fault, bus60_fault, bus61_fault, bus62_fault,
    bus63_fault, bus64_fault, bus65_fault, bus66_fault, bus67_fault, bus68_fault;

  // 1 opens a branch.
  input Units.PerUnit line7_23_open, line17_36_open, line17_43_open, line18_42_open,
    line18_49_open, line18_50_open, line19_68_open, line21_22_open, line21_68_open,
    line22_23_open, line23_24_open, line24_68_open, line25_26_open, line25_54_open,
    line26_27_open, line26_28_open, line26_29_open, line27_37_open, line27_53_open,
    line29_28_open, line30_31_open, line30_32_open, line30_53_open, line30_61_open,
    line31_38_open, line31_53_open, line32_33_open, line33_34_open, line33_38_open,
    line34_36_open, line35_45_open, line36_61_open, line37_52_open, line37_68_open,
    line38_46_open, line39_44_open, line39_45_open, line40_41_open, line40_48_open,
    line41_42_open, line43_44_open, line44_45_open, line45_51_open, line46_49_open,
    line47_48_open, line47_53_open, line50_51_open, line52_55_open, line53_54_open,
    line54_55_open, line55_56_open, line56_57_open, line56_66_open, line57_58_open,
    line57_60_open, line58_59_open, line58_63_open, line59_60_open, line60_61_open,
    line62_63_open, line62_65_open, line65_66_open, line66_67_open, line67_68_open,
    transformer1_54_open, transformer2_58_open, transformer3_62_open, transformer4_19_open,
    transformer5_20_open, transformer6_22_open, transformer8_25_open, transformer9_29_open,
    transformer10_31_open, transformer11_32_open, transformer12_36_open, transformer13_17_open,
    transformer14_41_open, transformer15_42_open, transformer16_18_open, transformer20_19_open,
    transformer34_35_open, transformer63_64_open, transformer65_64_open;

  // Relative change of a load.
  input Units.PerUnit load17_noise, load18_noise, load20_noise, load21_noise, load23_noise,
    load24_noise, load25_noise, load26_noise, load27_noise, load28_noise, load29_noise,
    load33_noise, load36_noise, load39_noise, load40_noise, load41_noise, load42_noise,
    load44_noise, load45_noise, load46_noise, load47_noise, load48_noise, load49_noise,
    load50_noise, load51_noise, load52_noise, load53_noise, load55_noise, load56_noise,
    load59_noise, load60_noise, load61_noise, load64_noise, load67_noise, load68_noise;

  // Change of a voltage set-point.
  input Units.PerUnit G1_v_ref, G2_v_ref, G3_v_ref, G4_v_ref, G5_v_ref, G6_v_ref, G7_v_ref,
    G8_v_ref, G9_v_ref, G10_v_ref, G11_v_ref, G12_v_ref, G13_v_ref, G14_v_ref, G15_v_ref,
    G16_v_ref;

  // Change of an active power set-point.
  input Units.PerUnit G1_p_ref, G2_p_ref, G3_p_ref, G4_p_ref, G5_p_ref, G6_p_ref, G7_p_ref,
    G8_p_ref, G9_p_ref, G10_p_ref, G11_p_ref, G12_p_ref, G13_p_ref, G14_p_ref, G15_p_ref,
    G16_p_ref, vsc54_p_ref, vsc20_p_ref, vsc42_p_ref, standby56_p_ref;

  // Change of a reactive power set-point.
  input Units.PerUnit vsc54_q_ref, vsc20_q_ref, vsc42_q_ref;

  // 1 opens the breaker of a unit or a load.
  input Units.PerUnit load17_open, load18_open, load20_open, load21_open, load23_open, load24_open,
    load25_open, load26_open, load27_open, load28_open, load29_open, load33_open, load36_open,
    load39_open, load40_open, load41_open, load42_open, load44_open, load45_open, load46_open,
    load47_open, load48_open, load49_open, load50_open, load51_open, load52_open, load53_open,
    load55_open, load56_open, load59_open, load60_open, load61_open, load64_open, load67_open,
    load68_open, G1_open, G2_open, G3_open, G4_open, G5_open, G6_open, G7_open, G8_open, G9_open,
    G10_open, G11_open, G12_open, G13_open, G14_open, G15_open, G16_open, vsc54_open, vsc20_open,
    vsc42_open, standby56_open;

  Grid.Bus bus1(V=1.045, angle=-0.071086, fault=bus1_fault)
    annotation (Placement(transformation(origin={188,-90}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus2(V=0.98, angle=0.061513, fault=bus2_fault)
    annotation (Placement(transformation(origin={190,514}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus3(V=0.983, angle=0.109057, fault=bus3_fault)
    annotation (Placement(transformation(origin={490,474}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus4(V=0.997, angle=0.132002, fault=bus4_fault)
    annotation (Placement(transformation(origin={604,-92}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus5(V=1.011, angle=0.099905, fault=bus5_fault)
    annotation (Placement(transformation(origin={632,-340}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus6(V=1.05, angle=0.158918, fault=bus6_fault)
    annotation (Placement(transformation(origin={676,-180}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus7(V=1.063, angle=0.197118, fault=bus7_fault)
    annotation (Placement(transformation(origin={604,-342}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus8(V=1.03, angle=0.035891, fault=bus8_fault)
    annotation (Placement(transformation(origin={198,-292}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus9(V=1.025, angle=0.132853, fault=bus9_fault)
    annotation (Placement(transformation(origin={184,-482}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus10(V=1.01, angle=-0.109866, fault=bus10_fault)
    annotation (Placement(transformation(origin={-150,-136}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus11(V=1, angle=-0.070901, fault=bus11_fault)
    annotation (Placement(transformation(origin={-140,232}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus12(V=1.0156, angle=-0.340779, fault=bus12_fault)
    annotation (Placement(transformation(origin={-190,416}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus13(V=1.011, angle=-0.446751, fault=bus13_fault)
    annotation (Placement(transformation(origin={-302,490}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus14(V=1, angle=0.238385, fault=bus14_fault)
    annotation (Placement(transformation(origin={-444,-464}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus15(V=1, angle=0.040995, fault=bus15_fault)
    annotation (Placement(transformation(origin={-616,-362}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus16(V=1, angle=0, fault=bus16_fault)
    annotation (Placement(transformation(origin={-662,-178}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus17(V=0.949836, angle=-0.575446, fault=bus17_fault)
    annotation (Placement(transformation(origin={-302,370}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus18(V=1.003477, angle=-0.096783, fault=bus18_fault)
    annotation (Placement(transformation(origin={-542,-160}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus19(V=0.931568, angle=0.028451, fault=bus19_fault)
    annotation (Placement(transformation(origin={502,-150}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus20(V=0.980699, angle=0.008334, fault=bus20_fault)
    annotation (Placement(transformation(origin={582,-236}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus21(V=0.959462, angle=-0.031392, fault=bus21_fault)
    annotation (Placement(transformation(origin={492,-86}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus22(V=0.993268, angle=0.060379, fault=bus22_fault)
    annotation (Placement(transformation(origin={562,-182}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus23(V=0.995679, angle=0.054099, fault=bus23_fault)
    annotation (Placement(transformation(origin={506,-286}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus24(V=0.95769, angle=-0.080739, fault=bus24_fault)
    annotation (Placement(transformation(origin={412,-210}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus25(V=0.997642, angle=-0.089095, fault=bus25_fault)
    annotation (Placement(transformation(origin={146,-188}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus26(V=0.98621, angle=-0.105837, fault=bus26_fault)
    annotation (Placement(transformation(origin={70,-262}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus27(V=0.96695, angle=-0.137439, fault=bus27_fault)
    annotation (Placement(transformation(origin={74,-132}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus28(V=0.989401, angle=-0.044319, fault=bus28_fault)
    annotation (Placement(transformation(origin={38,-366}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus29(V=0.991867, angle=0.007193, fault=bus29_fault)
    annotation (Placement(transformation(origin={126,-380}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus30(V=0.975282, angle=-0.28425, fault=bus30_fault)
    annotation (Placement(transformation(origin={-62,70}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus31(V=0.983263, angle=-0.24643, fault=bus31_fault)
    annotation (Placement(transformation(origin={-120,-30}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus32(V=0.969529, angle=-0.210807, fault=bus32_fault)
    annotation (Placement(transformation(origin={-154,126}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus33(V=0.973391, angle=-0.29137, fault=bus33_fault)
    annotation (Placement(transformation(origin={-262,100}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus34(V=0.979964, angle=-0.405086, fault=bus34_fault)
    annotation (Placement(transformation(origin={-316,218}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus35(V=1.043943, angle=-0.424992, fault=bus35_fault)
    annotation (Placement(transformation(origin={-432,212}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus36(V=0.960362, angle=-0.448952, fault=bus36_fault)
    annotation (Placement(transformation(origin={-210,294}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus37(V=0.954381, angle=-0.11674, fault=bus37_fault)
    annotation (Placement(transformation(origin={236,-100}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus38(V=0.988807, angle=-0.27344, fault=bus38_fault)
    annotation (Placement(transformation(origin={-240,-16}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus39(V=0.994026, angle=-0.639238, fault=bus39_fault)
    annotation (Placement(transformation(origin={-624,278}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus40(V=1.045704, angle=-0.181542, fault=bus40_fault)
    annotation (Placement(transformation(origin={-296,-330}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus41(V=0.999706, angle=0.211599, fault=bus41_fault)
    annotation (Placement(transformation(origin={-424,-344}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus42(V=0.99892, angle=0.025978, fault=bus42_fault)
    annotation (Placement(transformation(origin={-528,-286}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus43(V=0.97801, angle=-0.612737, fault=bus43_fault)
    annotation (Placement(transformation(origin={-426,352}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus44(V=0.979059, angle=-0.614266, fault=bus44_fault)
    annotation (Placement(transformation(origin={-536,306}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus45(V=1.050593, angle=-0.471446, fault=bus45_fault)
    annotation (Placement(transformation(origin={-546,186}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus46(V=0.991513, angle=-0.312439, fault=bus46_fault)
    annotation (Placement(transformation(origin={-324,-100}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus47(V=1.018429, angle=-0.280191, fault=bus47_fault)
    annotation (Placement(transformation(origin={-102,-172}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus48(V=1.034416, angle=-0.261939, fault=bus48_fault)
    annotation (Placement(transformation(origin={-186,-270}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus49(V=0.996395, angle=-0.307791, fault=bus49_fault)
    annotation (Placement(transformation(origin={-432,-138}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus50(V=1.066417, angle=-0.310241, fault=bus50_fault)
    annotation (Placement(transformation(origin={-598,-42}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus51(V=1.068481, angle=-0.441009, fault=bus51_fault)
    annotation (Placement(transformation(origin={-596,74}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus52(V=0.953414, angle=-0.13642, fault=bus52_fault)
    annotation (Placement(transformation(origin={256,4}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus53(V=0.985403, angle=-0.268503, fault=bus53_fault)
    annotation (Placement(transformation(origin={-18,-58}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus54(V=0.984932, angle=-0.116164, fault=bus54_fault)
    annotation (Placement(transformation(origin={102,-48}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus55(V=0.956081, angle=-0.145396, fault=bus55_fault)
    annotation (Placement(transformation(origin={166,64}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus56(V=0.919623, angle=-0.126871, fault=bus56_fault)
    annotation (Placement(transformation(origin={228,170}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus57(V=0.908695, angle=-0.11727, fault=bus57_fault)
    annotation (Placement(transformation(origin={162,280}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus58(V=0.907604, angle=-0.103137, fault=bus58_fault)
    annotation (Placement(transformation(origin={202,394}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus59(V=0.901923, angle=-0.15593, fault=bus59_fault)
    annotation (Placement(transformation(origin={86,408}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus60(V=0.904203, angle=-0.169574, fault=bus60_fault)
    annotation (Placement(transformation(origin={38,298}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus61(V=0.95446, angle=-0.346279, fault=bus61_fault)
    annotation (Placement(transformation(origin={-78,220}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus62(V=0.911184, angle=-0.046872, fault=bus62_fault)
    annotation (Placement(transformation(origin={404,406}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus63(V=0.908498, angle=-0.066092, fault=bus63_fault)
    annotation (Placement(transformation(origin={314,414}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus64(V=0.835625, angle=-0.065497, fault=bus64_fault)
    annotation (Placement(transformation(origin={428,360}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus65(V=0.911777, angle=-0.061416, fault=bus65_fault)
    annotation (Placement(transformation(origin={406,268}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus66(V=0.918322, angle=-0.094679, fault=bus66_fault)
    annotation (Placement(transformation(origin={356,160}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus67(V=0.926883, angle=-0.110407, fault=bus67_fault)
    annotation (Placement(transformation(origin={400,40}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus68(V=0.947176, angle=-0.084136, fault=bus68_fault)
    annotation (Placement(transformation(origin={384,-92}, extent={{-10,-10},{10,10}})));

  Grid.Line line7_23(R=0.0005, X=0.0272, open=line7_23_open)
    annotation (Placement(transformation(origin={556,-318}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line17_36(R=0.0005, X=0.0045, B=0.32, open=line17_36_open)
    annotation (Placement(transformation(origin={-252,334}, extent={{-10,-10},{10,10}})));
  Grid.Line line17_43(R=0.0005, X=0.0276, open=line17_43_open)
    annotation (Placement(transformation(origin={-366,358}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line18_42(R=0.004, X=0.06, B=2.25, open=line18_42_open)
    annotation (Placement(transformation(origin={-536,-224}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line18_49(R=0.0076, X=0.1141, B=1.16, open=line18_49_open)
    annotation (Placement(transformation(origin={-488,-144}, extent={{-10,-10},{10,10}})));
  Grid.Line line18_50(R=0.0012, X=0.0288, B=2.06, open=line18_50_open)
    annotation (Placement(transformation(origin={-562,-98}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line19_68(R=0.0016, X=0.0195, B=0.304, open=line19_68_open)
    annotation (Placement(transformation(origin={434,-128}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line21_22(R=0.0008, X=0.014, B=0.2565, open=line21_22_open)
    annotation (Placement(transformation(origin={530,-132}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line21_68(R=0.0008, X=0.0135, B=0.2548, open=line21_68_open)
    annotation (Placement(transformation(origin={434,-76}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line22_23(R=0.0006, X=0.0096, B=0.1846, open=line22_23_open)
    annotation (Placement(transformation(origin={546,-240}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line23_24(R=0.0022, X=0.035, B=0.361, open=line23_24_open)
    annotation (Placement(transformation(origin={450,-258}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line24_68(R=0.0003, X=0.0059, B=0.068, open=line24_68_open)
    annotation (Placement(transformation(origin={382,-154}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line25_26(R=0.0032, X=0.0323, B=0.531, open=line25_26_open)
    annotation (Placement(transformation(origin={114,-236}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line25_54(R=0.007, X=0.0086, B=0.146, open=line25_54_open)
    annotation (Placement(transformation(origin={118,-122}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line26_27(R=0.0014, X=0.0147, B=0.2396, open=line26_27_open)
    annotation (Placement(transformation(origin={58,-202}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line26_28(R=0.0043, X=0.0474, B=0.7802, open=line26_28_open)
    annotation (Placement(transformation(origin={44,-310}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line26_29(R=0.0057, X=0.0625, B=1.029, open=line26_29_open)
    annotation (Placement(transformation(origin={110,-318}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line27_37(R=0.0013, X=0.0173, B=0.3216, open=line27_37_open)
    annotation (Placement(transformation(origin={158,-112}, extent={{-10,-10},{10,10}})));
  Grid.Line line27_53(R=0.032, X=0.32, B=0.41, open=line27_53_open)
    annotation (Placement(transformation(origin={24,-100}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line29_28(R=0.0014, X=0.0151, B=0.249, open=line29_28_open)
    annotation (Placement(transformation(origin={74,-406}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line30_31(R=0.0013, X=0.0187, B=0.333, open=line30_31_open)
    annotation (Placement(transformation(origin={-102,26}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line30_32(R=0.0024, X=0.0288, B=0.488, open=line30_32_open)
    annotation (Placement(transformation(origin={-108,94}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line30_53(R=0.0008, X=0.0074, B=0.48, open=line30_53_open)
    annotation (Placement(transformation(origin={-32,12}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line30_61(R=0.00095, X=0.00915, B=0.58, open=line30_61_open)
    annotation (Placement(transformation(origin={-54,144}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line31_38(R=0.0011, X=0.0147, B=0.247, open=line31_38_open)
    annotation (Placement(transformation(origin={-180,-28}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line31_53(R=0.0016, X=0.0163, B=0.25, open=line31_53_open)
    annotation (Placement(transformation(origin={-66,-48}, extent={{-10,-10},{10,10}})));
  Grid.Line line32_33(R=0.0008, X=0.0099, B=0.168, open=line32_33_open)
    annotation (Placement(transformation(origin={-208,114}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line33_34(R=0.0011, X=0.0157, B=0.202, open=line33_34_open)
    annotation (Placement(transformation(origin={-292,160}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line33_38(R=0.0036, X=0.0444, B=0.693, open=line33_38_open)
    annotation (Placement(transformation(origin={-258,40}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line34_36(R=0.0033, X=0.0111, B=1.45, open=line34_36_open)
    annotation (Placement(transformation(origin={-262,254}, extent={{-10,-10},{10,10}})));
  Grid.Line line35_45(R=0.0007, X=0.0175, B=1.39, open=line35_45_open)
    annotation (Placement(transformation(origin={-486,190}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line36_61(R=0.0011, X=0.0098, B=0.68, open=line36_61_open)
    annotation (Placement(transformation(origin={-142,260}, extent={{-10,-10},{10,10}})));
  Grid.Line line37_52(R=0.0007, X=0.0082, B=0.1319, open=line37_52_open)
    annotation (Placement(transformation(origin={238,-48}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line37_68(R=0.0007, X=0.0089, B=0.1342, open=line37_68_open)
    annotation (Placement(transformation(origin={310,-108}, extent={{-10,-10},{10,10}})));
  Grid.Line line38_46(R=0.0022, X=0.0284, B=0.43, open=line38_46_open)
    annotation (Placement(transformation(origin={-280,-60}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line39_44(X=0.0411, open=line39_44_open)
    annotation (Placement(transformation(origin={-592,322}, extent={{-10,-10},{10,10}})));
  Grid.Line line39_45(X=0.0839, open=line39_45_open)
    annotation (Placement(transformation(origin={-592,228}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line40_41(R=0.006, X=0.084, B=3.15, open=line40_41_open)
    annotation (Placement(transformation(origin={-360,-328}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line40_48(R=0.002, X=0.022, B=1.28, open=line40_48_open)
    annotation (Placement(transformation(origin={-246,-294}, extent={{-10,-10},{10,10}})));
  Grid.Line line41_42(R=0.004, X=0.06, B=2.25, open=line41_42_open)
    annotation (Placement(transformation(origin={-472,-310}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line43_44(R=0.0001, X=0.0011, open=line43_44_open)
    annotation (Placement(transformation(origin={-482,334}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line44_45(R=0.0025, X=0.073, open=line44_45_open)
    annotation (Placement(transformation(origin={-538,242}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line45_51(R=0.0004, X=0.0105, B=0.72, open=line45_51_open)
    annotation (Placement(transformation(origin={-564,126}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line46_49(R=0.0018, X=0.0274, B=0.27, open=line46_49_open)
    annotation (Placement(transformation(origin={-382,-112}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line47_48(R=0.00125, X=0.0134, B=0.8, open=line47_48_open)
    annotation (Placement(transformation(origin={-148,-216}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line47_53(R=0.0013, X=0.0188, B=1.31, open=line47_53_open)
    annotation (Placement(transformation(origin={-62,-124}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line50_51(R=0.0009, X=0.0221, B=1.62, open=line50_51_open)
    annotation (Placement(transformation(origin={-594,16}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line52_55(R=0.0011, X=0.0133, B=0.2138, open=line52_55_open)
    annotation (Placement(transformation(origin={216,44}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line53_54(R=0.0035, X=0.0411, B=0.6987, open=line53_54_open)
    annotation (Placement(transformation(origin={36,-40}, extent={{-10,-10},{10,10}})));
  Grid.Line line54_55(R=0.0013, X=0.0151, B=0.2572, open=line54_55_open)
    annotation (Placement(transformation(origin={128,16}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line55_56(R=0.0013, X=0.0213, B=0.2214, open=line55_56_open)
    annotation (Placement(transformation(origin={192,124}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line56_57(R=0.0008, X=0.0128, B=0.1342, open=line56_57_open)
    annotation (Placement(transformation(origin={190,222}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line56_66(R=0.0008, X=0.0129, B=0.1382, open=line56_66_open)
    annotation (Placement(transformation(origin={294,162}, extent={{-10,-10},{10,10}})));
  Grid.Line line57_58(R=0.0002, X=0.0026, B=0.0434, open=line57_58_open)
    annotation (Placement(transformation(origin={190,336}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line57_60(R=0.0008, X=0.0112, B=0.1476, open=line57_60_open)
    annotation (Placement(transformation(origin={98,278}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line58_59(R=0.0006, X=0.0092, B=0.113, open=line58_59_open)
    annotation (Placement(transformation(origin={144,410}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line58_63(R=0.0007, X=0.0082, B=0.1389, open=line58_63_open)
    annotation (Placement(transformation(origin={258,408}, extent={{-10,-10},{10,10}})));
  Grid.Line line59_60(R=0.0004, X=0.0046, B=0.078, open=line59_60_open)
    annotation (Placement(transformation(origin={52,360}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line60_61(R=0.0023, X=0.0363, B=0.3804, open=line60_61_open)
    annotation (Placement(transformation(origin={-18,262}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line62_63(R=0.0004, X=0.0043, B=0.0729, open=line62_63_open)
    annotation (Placement(transformation(origin={354,444}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line62_65(R=0.0004, X=0.0043, B=0.0729, open=line62_65_open)
    annotation (Placement(transformation(origin={400,330}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line65_66(R=0.0009, X=0.0101, B=0.1723, open=line65_66_open)
    annotation (Placement(transformation(origin={388,210}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line66_67(R=0.0018, X=0.0217, B=0.366, open=line66_67_open)
    annotation (Placement(transformation(origin={384,104}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line67_68(R=0.0009, X=0.0094, B=0.171, open=line67_68_open)
    annotation (Placement(transformation(origin={386,-24}, extent={{-10,-10},{10,10}}, rotation=270)));

  Grid.Transformer transformer1_54(X=0.0181, ratio=1.025, open=transformer1_54_open)
    annotation (Placement(transformation(origin={142,-62}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Transformer transformer2_58(X=0.025, ratio=1.07, open=transformer2_58_open)
    annotation (Placement(transformation(origin={194,456}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Transformer transformer3_62(X=0.02, ratio=1.07, open=transformer3_62_open)
    annotation (Placement(transformation(origin={450,438}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Transformer transformer4_19(R=0.0007, X=0.0142, ratio=1.07, open=transformer4_19_open)
    annotation (Placement(transformation(origin={552,-110}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Transformer transformer5_20(R=0.0009, X=0.018, ratio=1.009, open=transformer5_20_open)
    annotation (Placement(transformation(origin={596,-294}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Transformer transformer6_22(X=0.0143, ratio=1.025, open=transformer6_22_open)
    annotation (Placement(transformation(origin={622,-180}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Transformer transformer8_25(R=0.0006, X=0.0232, ratio=1.025, open=transformer8_25_open)
    annotation (Placement(transformation(origin={182,-234}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Transformer transformer9_29(R=0.0008, X=0.0156, ratio=1.025, open=transformer9_29_open)
    annotation (Placement(transformation(origin={170,-424}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Transformer transformer10_31(X=0.026, ratio=1.04, open=transformer10_31_open)
    annotation (Placement(transformation(origin={-144,-82}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Transformer transformer11_32(X=0.013, ratio=1.04, open=transformer11_32_open)
    annotation (Placement(transformation(origin={-146,180}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Transformer transformer12_36(X=0.0075, ratio=1.04, open=transformer12_36_open)
    annotation (Placement(transformation(origin={-186,356}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Transformer transformer13_17(X=0.0033, ratio=1.04, open=transformer13_17_open)
    annotation (Placement(transformation(origin={-294,434}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Transformer transformer14_41(X=0.0015, open=transformer14_41_open)
    annotation (Placement(transformation(origin={-436,-410}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Transformer transformer15_42(X=0.0015, open=transformer15_42_open)
    annotation (Placement(transformation(origin={-572,-328}, extent={{-10,-10},{10,10}})));
  Grid.Transformer transformer16_18(X=0.003, open=transformer16_18_open)
    annotation (Placement(transformation(origin={-602,-176}, extent={{-10,-10},{10,10}})));
  Grid.Transformer transformer20_19(R=0.0007, X=0.0138, ratio=1.06, open=transformer20_19_open)
    annotation (Placement(transformation(origin={530,-204}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Transformer transformer34_35(R=0.0001, X=0.0074, ratio=0.946, open=transformer34_35_open)
    annotation (Placement(transformation(origin={-376,224}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Transformer transformer63_64(R=0.0016, X=0.0435, ratio=1.06, open=transformer63_64_open)
    annotation (Placement(transformation(origin={360,380}, extent={{-10,-10},{10,10}})));
  Grid.Transformer transformer65_64(R=0.0016, X=0.0435, ratio=1.06, open=transformer65_64_open)
    annotation (Placement(transformation(origin={446,298}, extent={{-10,-10},{10,10}}, rotation=90)));

  Grid.Load load17(P=60, Q=3, noise=load17_noise, open=load17_open)
    annotation (Placement(transformation(origin={-330,408}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load18(P=24.7, Q=1.23, noise=load18_noise, open=load18_open)
    annotation (Placement(transformation(origin={-582,-142}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load20(P=6.8, Q=1.03, noise=load20_noise, open=load20_open)
    annotation (Placement(transformation(origin={636,-234}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load21(P=2.74, Q=1.15, noise=load21_noise, open=load21_open)
    annotation (Placement(transformation(origin={532,-48}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load23(P=2.48, Q=0.85, noise=load23_noise, open=load23_open)
    annotation (Placement(transformation(origin={484,-338}, extent={{-10,-10},{10,10}})));
  Grid.Load load24(P=3.09, Q=-0.92, noise=load24_noise, open=load24_open)
    annotation (Placement(transformation(origin={466,-202}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load25(P=2.24, Q=0.47, noise=load25_noise, open=load25_open)
    annotation (Placement(transformation(origin={196,-176}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load26(P=1.39, Q=0.17, noise=load26_noise, open=load26_open)
    annotation (Placement(transformation(origin={16,-266}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load27(P=2.81, Q=0.76, noise=load27_noise, open=load27_open)
    annotation (Placement(transformation(origin={106,-144}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load28(P=2.06, Q=0.28, noise=load28_noise, open=load28_open)
    annotation (Placement(transformation(origin={4,-410}, extent={{-10,-10},{10,10}})));
  Grid.Load load29(P=2.84, Q=0.27, noise=load29_noise, open=load29_open)
    annotation (Placement(transformation(origin={122,-434}, extent={{-10,-10},{10,10}})));
  Grid.Load load33(P=1.12, Q=0, noise=load33_noise, open=load33_open)
    annotation (Placement(transformation(origin={-310,94}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load36(P=1.02, Q=-0.1946, noise=load36_noise, open=load36_open)
    annotation (Placement(transformation(origin={-174,312}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load39(P=2.67, Q=0.126, noise=load39_noise, open=load39_open)
    annotation (Placement(transformation(origin={-678,288}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load40(P=0.6563, Q=0.2353, noise=load40_noise, open=load40_open)
    annotation (Placement(transformation(origin={-280,-386}, extent={{-10,-10},{10,10}})));
  Grid.Load load41(P=10, Q=2.5, noise=load41_noise, open=load41_open)
    annotation (Placement(transformation(origin={-400,-378}, extent={{-10,-10},{10,10}})));
  Grid.Load load42(P=11.5, Q=2.5, noise=load42_noise, open=load42_open)
    annotation (Placement(transformation(origin={-524,-336}, extent={{-10,-10},{10,10}})));
  Grid.Load load44(P=2.6755, Q=0.0484, noise=load44_noise, open=load44_open)
    annotation (Placement(transformation(origin={-542,366}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load45(P=2.08, Q=0.21, noise=load45_noise, open=load45_open)
    annotation (Placement(transformation(origin={-596,178}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load46(P=1.507, Q=0.285, noise=load46_noise, open=load46_open)
    annotation (Placement(transformation(origin={-296,-148}, extent={{-10,-10},{10,10}})));
  Grid.Load load47(P=2.0312, Q=0.3259, noise=load47_noise, open=load47_open)
    annotation (Placement(transformation(origin={-76,-218}, extent={{-10,-10},{10,10}})));
  Grid.Load load48(P=2.412, Q=0.022, noise=load48_noise, open=load48_open)
    annotation (Placement(transformation(origin={-160,-318}, extent={{-10,-10},{10,10}})));
  Grid.Load load49(P=1.64, Q=0.29, noise=load49_noise, open=load49_open)
    annotation (Placement(transformation(origin={-408,-186}, extent={{-10,-10},{10,10}})));
  Grid.Load load50(P=1, Q=-1.47, noise=load50_noise, open=load50_open)
    annotation (Placement(transformation(origin={-660,-52}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load51(P=3.37, Q=-1.22, noise=load51_noise, open=load51_open)
    annotation (Placement(transformation(origin={-660,78}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load52(P=1.58, Q=0.3, noise=load52_noise, open=load52_open)
    annotation (Placement(transformation(origin={306,26}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load53(P=2.527, Q=1.1856, noise=load53_noise, open=load53_open)
    annotation (Placement(transformation(origin={-38,-92}, extent={{-10,-10},{10,10}})));
  Grid.Load load55(P=3.22, Q=0.02, noise=load55_noise, open=load55_open)
    annotation (Placement(transformation(origin={126,98}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load56(P=2, Q=0.736, noise=load56_noise, open=load56_open)
    annotation (Placement(transformation(origin={250,210}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load59(P=2.34, Q=0.84, noise=load59_noise, open=load59_open)
    annotation (Placement(transformation(origin={64,460}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load60(P=2.088, Q=0.708, noise=load60_noise, open=load60_open)
    annotation (Placement(transformation(origin={2,334}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load61(P=1.04, Q=1.25, noise=load61_noise, open=load61_open)
    annotation (Placement(transformation(origin={-48,226}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load64(P=0.09, Q=0.88, noise=load64_noise, open=load64_open)
    annotation (Placement(transformation(origin={480,386}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load67(P=3.2, Q=1.53, noise=load67_noise, open=load67_open)
    annotation (Placement(transformation(origin={458,58}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load68(P=3.29, Q=0.32, noise=load68_noise, open=load68_open)
    annotation (Placement(transformation(origin={352,-96}, extent={{-10,-10},{10,10}}, rotation=270)));

  Machines.ThirdOrder G1(P=2.5, Q=2.004126741, V=1.045, rating=200, H=21, D=21, Xd=0.2, Xq=0.138,
    Xpd=0.062, Tpd0=10.2, v_ref=G1_v_ref, p_ref=G1_p_ref, open=G1_open,
    redeclare Exciters.Static exciter(KA=20, TA=0.05))
    annotation (Placement(transformation(origin={224,-130}, extent={{-10,-10},{10,10}})));
  Machines.ThirdOrder G2(P=5.45, Q=0.7531684667, V=0.98, rating=200, H=15.1, D=15.1, Xd=0.59,
    Xq=0.564, Xpd=0.1394, Tpd0=6.56, v_ref=G2_v_ref, p_ref=G2_p_ref, open=G2_open,
    redeclare Exciters.Static exciter(KA=20, TA=0.05))
    annotation (Placement(transformation(origin={194,568}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.ThirdOrder G3(P=6.5, Q=0.8526767863, V=0.983, rating=200, H=17.9, D=17.9, Xd=0.499,
    Xq=0.474, Xpd=0.1062, Tpd0=5.7, v_ref=G3_v_ref, p_ref=G3_p_ref, open=G3_open,
    redeclare Exciters.Static exciter(KA=20, TA=0.05))
    annotation (Placement(transformation(origin={526,512}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.ThirdOrder G4(P=6.32, Q=0.02953703177, V=0.997, rating=200, H=14.3, D=14.3, Xd=0.524,
    Xq=0.516, Xpd=0.0872, Tpd0=5.69, v_ref=G4_v_ref, p_ref=G4_p_ref, open=G4_open,
    redeclare Exciters.Static exciter(KA=20, TA=0.05))
    annotation (Placement(transformation(origin={656,-90}, extent={{-10,-10},{10,10}}, rotation=90)));
  Machines.ThirdOrder G5(P=5.05, Q=1.160943652, V=1.011, rating=200, H=13, D=13, Xd=0.66, Xq=0.62,
    Xpd=0.132, Tpd0=5.4, v_ref=G5_v_ref, p_ref=G5_p_ref, open=G5_open,
    redeclare Exciters.Static exciter(KA=20, TA=0.05))
    annotation (Placement(transformation(origin={668,-380}, extent={{-10,-10},{10,10}})));
  Machines.ThirdOrder G6(P=7, Q=2.574603705, V=1.05, rating=200, H=17.4, D=17.4, Xd=0.508,
    Xq=0.482, Xpd=0.1, Tpd0=7.3, v_ref=G6_v_ref, p_ref=G6_p_ref, open=G6_open,
    redeclare Exciters.Static exciter(KA=20, TA=0.05))
    annotation (Placement(transformation(origin={730,-182}, extent={{-10,-10},{10,10}}, rotation=90)));
  Machines.ThirdOrder G7(P=5.6, Q=2.925298653, V=1.063, rating=200, H=13.2, D=13.2, Xd=0.59,
    Xq=0.584, Xpd=0.098, Tpd0=5.66, v_ref=G7_v_ref, p_ref=G7_p_ref, open=G7_open,
    redeclare Exciters.Static exciter(KA=20, TA=0.05))
    annotation (Placement(transformation(origin={654,-352}, extent={{-10,-10},{10,10}}, rotation=90)));
  Machines.ThirdOrder G8(P=5.4, Q=0.5108524879, V=1.03, rating=200, H=12.15, D=12.15, Xd=0.58,
    Xq=0.56, Xpd=0.114, Tpd0=6.7, v_ref=G8_v_ref, p_ref=G8_p_ref, open=G8_open,
    redeclare Exciters.Static exciter(KA=20, TA=0.05))
    annotation (Placement(transformation(origin={206,-346}, extent={{-10,-10},{10,10}})));
  Machines.ThirdOrder G9(P=8, Q=0.6124422209, V=1.025, rating=200, H=17.25, D=17.25, Xd=0.4212,
    Xq=0.41, Xpd=0.114, Tpd0=4.79, v_ref=G9_v_ref, p_ref=G9_p_ref, open=G9_open,
    redeclare Exciters.Static exciter(KA=20, TA=0.05))
    annotation (Placement(transformation(origin={194,-536}, extent={{-10,-10},{10,10}})));
  Machines.ThirdOrder G10(P=5, Q=-0.1103773732, V=1.01, rating=200, H=15.5, D=15.5, Xd=0.338,
    Xq=0.23, Xpd=0.0914, Tpd0=9.37, v_ref=G10_v_ref, p_ref=G10_p_ref, open=G10_open,
    redeclare Exciters.Static exciter(KA=20, TA=0.05))
    annotation (Placement(transformation(origin={-162,-186}, extent={{-10,-10},{10,10}})));
  Machines.ThirdOrder G11(P=10, Q=0.1096578356, V=1, rating=600, H=4.7, D=4.7, Xd=0.768, Xq=0.738,
    Xpd=0.108, Tpd0=4.1, v_ref=G11_v_ref, p_ref=G11_p_ref, open=G11_open,
    redeclare Exciters.Static exciter(KA=20, TA=0.05))
    annotation (Placement(transformation(origin={-140,284}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.ThirdOrder G12(P=13.5, Q=2.837077956, V=1.0156, rating=200, H=46.150002, D=46.150002,
    Xd=0.202, Xq=0.19, Xpd=0.062, Tpd0=7.4, v_ref=G12_v_ref, p_ref=G12_p_ref, open=G12_open,
    redeclare Exciters.Static exciter(KA=20, TA=0.05))
    annotation (Placement(transformation(origin={-206,468}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.ThirdOrder G13(P=35.91, Q=8.877089625, V=1.011, rating=6000, H=8.266666, D=8.266666,
    Xd=0.888, Xq=0.858, Xpd=0.165, Tpd0=5.9, v_ref=G13_v_ref, p_ref=G13_p_ref, open=G13_open)
    annotation (Placement(transformation(origin={-316,544}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.ThirdOrder G14(P=17.85, Q=0.4347738779, V=1, rating=3000, H=10, D=10, Xd=0.54,
    Xq=0.519, Xpd=0.0855, Tpd0=4.1, v_ref=G14_v_ref, p_ref=G14_p_ref, open=G14_open)
    annotation (Placement(transformation(origin={-452,-516}, extent={{-10,-10},{10,10}})));
  Machines.ThirdOrder G15(P=10, Q=0.7951530372, V=1, rating=3000, H=10, D=10, Xd=0.54, Xq=0.519,
    Xpd=0.0855, Tpd0=4.1, v_ref=G15_v_ref, p_ref=G15_p_ref, open=G15_open)
    annotation (Placement(transformation(origin={-660,-392}, extent={{-10,-10},{10,10}}, rotation=270)));
  Machines.ThirdOrder G16(P=32.3225862, Q=0.4065193074, V=1, slack=true, rating=6000, H=7.5,
    D=7.5, Xd=1.068, Xq=1.002, Xpd=0.213, Tpd0=7.8, v_ref=G16_v_ref, p_ref=G16_p_ref, open=G16_open)
    annotation (Placement(transformation(origin={-716,-178}, extent={{-10,-10},{10,10}}, rotation=270)));

  Converters.VSC vsc54(P=0.5, p_ref=vsc54_p_ref, q_ref=vsc54_q_ref, open=vsc54_open)
    annotation (Placement(transformation(origin={76,-16}, extent={{-10,-10},{10,10}}, rotation=180)));
  Converters.VSC vsc20(P=0.5, p_ref=vsc20_p_ref, q_ref=vsc20_q_ref, open=vsc20_open)
    annotation (Placement(transformation(origin={630,-198}, extent={{-10,-10},{10,10}}, rotation=90)));
  Converters.VSC vsc42(P=0.5, p_ref=vsc42_p_ref, q_ref=vsc42_q_ref, open=vsc42_open)
    annotation (Placement(transformation(origin={-578,-276}, extent={{-10,-10},{10,10}}, rotation=270)));
  Converters.VSC standby56(p_ref=standby56_p_ref, open=standby56_open)
    annotation (Placement(transformation(origin={188,170}, extent={{-10,-10},{10,10}}, rotation=270)));

equation
  connect(line7_23.from, bus7.pin) annotation (Line(points={{566,-318},{604,-342}}));
  connect(line7_23.to, bus23.pin) annotation (Line(points={{546,-318},{506,-286}}));
  connect(line17_36.from, bus17.pin) annotation (Line(points={{-262,334},{-302,370}}));
  connect(line17_36.to, bus36.pin) annotation (Line(points={{-242,334},{-210,294}}));
  connect(line17_43.from, bus17.pin) annotation (Line(points={{-356,358},{-302,370}}));
  connect(line17_43.to, bus43.pin) annotation (Line(points={{-376,358},{-426,352}}));
  connect(line18_42.from, bus18.pin) annotation (Line(points={{-536,-214},{-542,-160}}));
  connect(line18_42.to, bus42.pin) annotation (Line(points={{-536,-234},{-528,-286}}));
  connect(line18_49.from, bus18.pin) annotation (Line(points={{-498,-144},{-542,-160}}));
  connect(line18_49.to, bus49.pin) annotation (Line(points={{-478,-144},{-432,-138}}));
  connect(line18_50.from, bus18.pin) annotation (Line(points={{-562,-108},{-542,-160}}));
  connect(line18_50.to, bus50.pin) annotation (Line(points={{-562,-88},{-598,-42}}));
  connect(line19_68.from, bus19.pin) annotation (Line(points={{444,-128},{502,-150}}));
  connect(line19_68.to, bus68.pin) annotation (Line(points={{424,-128},{384,-92}}));
  connect(line21_22.from, bus21.pin) annotation (Line(points={{530,-122},{492,-86}}));
  connect(line21_22.to, bus22.pin) annotation (Line(points={{530,-142},{562,-182}}));
  connect(line21_68.from, bus21.pin) annotation (Line(points={{444,-76},{492,-86}}));
  connect(line21_68.to, bus68.pin) annotation (Line(points={{424,-76},{384,-92}}));
  connect(line22_23.from, bus22.pin) annotation (Line(points={{546,-230},{562,-182}}));
  connect(line22_23.to, bus23.pin) annotation (Line(points={{546,-250},{506,-286}}));
  connect(line23_24.from, bus23.pin) annotation (Line(points={{460,-258},{506,-286}}));
  connect(line23_24.to, bus24.pin) annotation (Line(points={{440,-258},{412,-210}}));
  connect(line24_68.from, bus24.pin) annotation (Line(points={{382,-164},{412,-210}}));
  connect(line24_68.to, bus68.pin) annotation (Line(points={{382,-144},{384,-92}}));
  connect(line25_26.from, bus25.pin) annotation (Line(points={{124,-236},{146,-188}}));
  connect(line25_26.to, bus26.pin) annotation (Line(points={{104,-236},{70,-262}}));
  connect(line25_54.from, bus25.pin) annotation (Line(points={{118,-132},{146,-188}}));
  connect(line25_54.to, bus54.pin) annotation (Line(points={{118,-112},{102,-48}}));
  connect(line26_27.from, bus26.pin) annotation (Line(points={{58,-212},{70,-262}}));
  connect(line26_27.to, bus27.pin) annotation (Line(points={{58,-192},{74,-132}}));
  connect(line26_28.from, bus26.pin) annotation (Line(points={{44,-300},{70,-262}}));
  connect(line26_28.to, bus28.pin) annotation (Line(points={{44,-320},{38,-366}}));
  connect(line26_29.from, bus26.pin) annotation (Line(points={{110,-308},{70,-262}}));
  connect(line26_29.to, bus29.pin) annotation (Line(points={{110,-328},{126,-380}}));
  connect(line27_37.from, bus27.pin) annotation (Line(points={{148,-112},{74,-132}}));
  connect(line27_37.to, bus37.pin) annotation (Line(points={{168,-112},{236,-100}}));
  connect(line27_53.from, bus27.pin) annotation (Line(points={{34,-100},{74,-132}}));
  connect(line27_53.to, bus53.pin) annotation (Line(points={{14,-100},{-18,-58}}));
  connect(line29_28.from, bus29.pin) annotation (Line(points={{84,-406},{126,-380}}));
  connect(line29_28.to, bus28.pin) annotation (Line(points={{64,-406},{38,-366}}));
  connect(line30_31.from, bus30.pin) annotation (Line(points={{-102,36},{-62,70}}));
  connect(line30_31.to, bus31.pin) annotation (Line(points={{-102,16},{-120,-30}}));
  connect(line30_32.from, bus30.pin) annotation (Line(points={{-98,94},{-62,70}}));
  connect(line30_32.to, bus32.pin) annotation (Line(points={{-118,94},{-154,126}}));
  connect(line30_53.from, bus30.pin) annotation (Line(points={{-32,22},{-62,70}}));
  connect(line30_53.to, bus53.pin) annotation (Line(points={{-32,2},{-18,-58}}));
  connect(line30_61.from, bus30.pin) annotation (Line(points={{-54,134},{-62,70}}));
  connect(line30_61.to, bus61.pin) annotation (Line(points={{-54,154},{-78,220}}));
  connect(line31_38.from, bus31.pin) annotation (Line(points={{-170,-28},{-120,-30}}));
  connect(line31_38.to, bus38.pin) annotation (Line(points={{-190,-28},{-240,-16}}));
  connect(line31_53.from, bus31.pin) annotation (Line(points={{-76,-48},{-120,-30}}));
  connect(line31_53.to, bus53.pin) annotation (Line(points={{-56,-48},{-18,-58}}));
  connect(line32_33.from, bus32.pin) annotation (Line(points={{-198,114},{-154,126}}));
  connect(line32_33.to, bus33.pin) annotation (Line(points={{-218,114},{-262,100}}));
  connect(line33_34.from, bus33.pin) annotation (Line(points={{-292,150},{-262,100}}));
  connect(line33_34.to, bus34.pin) annotation (Line(points={{-292,170},{-316,218}}));
  connect(line33_38.from, bus33.pin) annotation (Line(points={{-258,50},{-262,100}}));
  connect(line33_38.to, bus38.pin) annotation (Line(points={{-258,30},{-240,-16}}));
  connect(line34_36.from, bus34.pin) annotation (Line(points={{-272,254},{-316,218}}));
  connect(line34_36.to, bus36.pin) annotation (Line(points={{-252,254},{-210,294}}));
  connect(line35_45.from, bus35.pin) annotation (Line(points={{-476,190},{-432,212}}));
  connect(line35_45.to, bus45.pin) annotation (Line(points={{-496,190},{-546,186}}));
  connect(line36_61.from, bus36.pin) annotation (Line(points={{-152,260},{-210,294}}));
  connect(line36_61.to, bus61.pin) annotation (Line(points={{-132,260},{-78,220}}));
  connect(line37_52.from, bus37.pin) annotation (Line(points={{238,-58},{236,-100}}));
  connect(line37_52.to, bus52.pin) annotation (Line(points={{238,-38},{256,4}}));
  connect(line37_68.from, bus37.pin) annotation (Line(points={{300,-108},{236,-100}}));
  connect(line37_68.to, bus68.pin) annotation (Line(points={{320,-108},{384,-92}}));
  connect(line38_46.from, bus38.pin) annotation (Line(points={{-270,-60},{-240,-16}}));
  connect(line38_46.to, bus46.pin) annotation (Line(points={{-290,-60},{-324,-100}}));
  connect(line39_44.from, bus39.pin) annotation (Line(points={{-602,322},{-624,278}}));
  connect(line39_44.to, bus44.pin) annotation (Line(points={{-582,322},{-536,306}}));
  connect(line39_45.from, bus39.pin) annotation (Line(points={{-592,238},{-624,278}}));
  connect(line39_45.to, bus45.pin) annotation (Line(points={{-592,218},{-546,186}}));
  connect(line40_41.from, bus40.pin) annotation (Line(points={{-350,-328},{-296,-330}}));
  connect(line40_41.to, bus41.pin) annotation (Line(points={{-370,-328},{-424,-344}}));
  connect(line40_48.from, bus40.pin) annotation (Line(points={{-256,-294},{-296,-330}}));
  connect(line40_48.to, bus48.pin) annotation (Line(points={{-236,-294},{-186,-270}}));
  connect(line41_42.from, bus41.pin) annotation (Line(points={{-462,-310},{-424,-344}}));
  connect(line41_42.to, bus42.pin) annotation (Line(points={{-482,-310},{-528,-286}}));
  connect(line43_44.from, bus43.pin) annotation (Line(points={{-472,334},{-426,352}}));
  connect(line43_44.to, bus44.pin) annotation (Line(points={{-492,334},{-536,306}}));
  connect(line44_45.from, bus44.pin) annotation (Line(points={{-538,252},{-536,306}}));
  connect(line44_45.to, bus45.pin) annotation (Line(points={{-538,232},{-546,186}}));
  connect(line45_51.from, bus45.pin) annotation (Line(points={{-564,136},{-546,186}}));
  connect(line45_51.to, bus51.pin) annotation (Line(points={{-564,116},{-596,74}}));
  connect(line46_49.from, bus46.pin) annotation (Line(points={{-372,-112},{-324,-100}}));
  connect(line46_49.to, bus49.pin) annotation (Line(points={{-392,-112},{-432,-138}}));
  connect(line47_48.from, bus47.pin) annotation (Line(points={{-148,-206},{-102,-172}}));
  connect(line47_48.to, bus48.pin) annotation (Line(points={{-148,-226},{-186,-270}}));
  connect(line47_53.from, bus47.pin) annotation (Line(points={{-62,-134},{-102,-172}}));
  connect(line47_53.to, bus53.pin) annotation (Line(points={{-62,-114},{-18,-58}}));
  connect(line50_51.from, bus50.pin) annotation (Line(points={{-594,6},{-598,-42}}));
  connect(line50_51.to, bus51.pin) annotation (Line(points={{-594,26},{-596,74}}));
  connect(line52_55.from, bus52.pin) annotation (Line(points={{226,44},{256,4}}));
  connect(line52_55.to, bus55.pin) annotation (Line(points={{206,44},{166,64}}));
  connect(line53_54.from, bus53.pin) annotation (Line(points={{26,-40},{-18,-58}}));
  connect(line53_54.to, bus54.pin) annotation (Line(points={{46,-40},{102,-48}}));
  connect(line54_55.from, bus54.pin) annotation (Line(points={{128,6},{102,-48}}));
  connect(line54_55.to, bus55.pin) annotation (Line(points={{128,26},{166,64}}));
  connect(line55_56.from, bus55.pin) annotation (Line(points={{192,114},{166,64}}));
  connect(line55_56.to, bus56.pin) annotation (Line(points={{192,134},{228,170}}));
  connect(line56_57.from, bus56.pin) annotation (Line(points={{190,212},{228,170}}));
  connect(line56_57.to, bus57.pin) annotation (Line(points={{190,232},{162,280}}));
  connect(line56_66.from, bus56.pin) annotation (Line(points={{284,162},{228,170}}));
  connect(line56_66.to, bus66.pin) annotation (Line(points={{304,162},{356,160}}));
  connect(line57_58.from, bus57.pin) annotation (Line(points={{190,326},{162,280}}));
  connect(line57_58.to, bus58.pin) annotation (Line(points={{190,346},{202,394}}));
  connect(line57_60.from, bus57.pin) annotation (Line(points={{108,278},{162,280}}));
  connect(line57_60.to, bus60.pin) annotation (Line(points={{88,278},{38,298}}));
  connect(line58_59.from, bus58.pin) annotation (Line(points={{154,410},{202,394}}));
  connect(line58_59.to, bus59.pin) annotation (Line(points={{134,410},{86,408}}));
  connect(line58_63.from, bus58.pin) annotation (Line(points={{248,408},{202,394}}));
  connect(line58_63.to, bus63.pin) annotation (Line(points={{268,408},{314,414}}));
  connect(line59_60.from, bus59.pin) annotation (Line(points={{52,370},{86,408}}));
  connect(line59_60.to, bus60.pin) annotation (Line(points={{52,350},{38,298}}));
  connect(line60_61.from, bus60.pin) annotation (Line(points={{-8,262},{38,298}}));
  connect(line60_61.to, bus61.pin) annotation (Line(points={{-28,262},{-78,220}}));
  connect(line62_63.from, bus62.pin) annotation (Line(points={{364,444},{404,406}}));
  connect(line62_63.to, bus63.pin) annotation (Line(points={{344,444},{314,414}}));
  connect(line62_65.from, bus62.pin) annotation (Line(points={{400,340},{404,406}}));
  connect(line62_65.to, bus65.pin) annotation (Line(points={{400,320},{406,268}}));
  connect(line65_66.from, bus65.pin) annotation (Line(points={{388,220},{406,268}}));
  connect(line65_66.to, bus66.pin) annotation (Line(points={{388,200},{356,160}}));
  connect(line66_67.from, bus66.pin) annotation (Line(points={{384,114},{356,160}}));
  connect(line66_67.to, bus67.pin) annotation (Line(points={{384,94},{400,40}}));
  connect(line67_68.from, bus67.pin) annotation (Line(points={{386,-14},{400,40}}));
  connect(line67_68.to, bus68.pin) annotation (Line(points={{386,-34},{384,-92}}));
  connect(transformer1_54.from, bus1.pin) annotation (Line(points={{152,-62},{188,-90}}));
  connect(transformer1_54.to, bus54.pin) annotation (Line(points={{132,-62},{102,-48}}));
  connect(transformer2_58.from, bus2.pin) annotation (Line(points={{194,466},{190,514}}));
  connect(transformer2_58.to, bus58.pin) annotation (Line(points={{194,446},{202,394}}));
  connect(transformer3_62.from, bus3.pin) annotation (Line(points={{460,438},{490,474}}));
  connect(transformer3_62.to, bus62.pin) annotation (Line(points={{440,438},{404,406}}));
  connect(transformer4_19.from, bus4.pin) annotation (Line(points={{562,-110},{604,-92}}));
  connect(transformer4_19.to, bus19.pin) annotation (Line(points={{542,-110},{502,-150}}));
  connect(transformer5_20.from, bus5.pin) annotation (Line(points={{596,-304},{632,-340}}));
  connect(transformer5_20.to, bus20.pin) annotation (Line(points={{596,-284},{582,-236}}));
  connect(transformer6_22.from, bus6.pin) annotation (Line(points={{632,-180},{676,-180}}));
  connect(transformer6_22.to, bus22.pin) annotation (Line(points={{612,-180},{562,-182}}));
  connect(transformer8_25.from, bus8.pin) annotation (Line(points={{182,-244},{198,-292}}));
  connect(transformer8_25.to, bus25.pin) annotation (Line(points={{182,-224},{146,-188}}));
  connect(transformer9_29.from, bus9.pin) annotation (Line(points={{170,-434},{184,-482}}));
  connect(transformer9_29.to, bus29.pin) annotation (Line(points={{170,-414},{126,-380}}));
  connect(transformer10_31.from, bus10.pin) annotation (Line(points={{-144,-92},{-150,-136}}));
  connect(transformer10_31.to, bus31.pin) annotation (Line(points={{-144,-72},{-120,-30}}));
  connect(transformer11_32.from, bus11.pin) annotation (Line(points={{-146,190},{-140,232}}));
  connect(transformer11_32.to, bus32.pin) annotation (Line(points={{-146,170},{-154,126}}));
  connect(transformer12_36.from, bus12.pin) annotation (Line(points={{-186,366},{-190,416}}));
  connect(transformer12_36.to, bus36.pin) annotation (Line(points={{-186,346},{-210,294}}));
  connect(transformer13_17.from, bus13.pin) annotation (Line(points={{-294,444},{-302,490}}));
  connect(transformer13_17.to, bus17.pin) annotation (Line(points={{-294,424},{-302,370}}));
  connect(transformer14_41.from, bus14.pin) annotation (Line(points={{-436,-420},{-444,-464}}));
  connect(transformer14_41.to, bus41.pin) annotation (Line(points={{-436,-400},{-424,-344}}));
  connect(transformer15_42.from, bus15.pin) annotation (Line(points={{-582,-328},{-616,-362}}));
  connect(transformer15_42.to, bus42.pin) annotation (Line(points={{-562,-328},{-528,-286}}));
  connect(transformer16_18.from, bus16.pin) annotation (Line(points={{-612,-176},{-662,-178}}));
  connect(transformer16_18.to, bus18.pin) annotation (Line(points={{-592,-176},{-542,-160}}));
  connect(transformer20_19.from, bus20.pin) annotation (Line(points={{530,-214},{582,-236}}));
  connect(transformer20_19.to, bus19.pin) annotation (Line(points={{530,-194},{502,-150}}));
  connect(transformer34_35.from, bus34.pin) annotation (Line(points={{-366,224},{-316,218}}));
  connect(transformer34_35.to, bus35.pin) annotation (Line(points={{-386,224},{-432,212}}));
  connect(transformer63_64.from, bus63.pin) annotation (Line(points={{350,380},{314,414}}));
  connect(transformer63_64.to, bus64.pin) annotation (Line(points={{370,380},{428,360}}));
  connect(transformer65_64.from, bus65.pin) annotation (Line(points={{446,288},{406,268}}));
  connect(transformer65_64.to, bus64.pin) annotation (Line(points={{446,308},{428,360}}));
  connect(load17.pin, bus17.pin) annotation (Line(points={{-330,398},{-302,370}}));
  connect(load18.pin, bus18.pin) annotation (Line(points={{-572,-142},{-542,-160}}));
  connect(load20.pin, bus20.pin) annotation (Line(points={{626,-234},{582,-236}}));
  connect(load21.pin, bus21.pin) annotation (Line(points={{522,-48},{492,-86}}));
  connect(load23.pin, bus23.pin) annotation (Line(points={{484,-328},{506,-286}}));
  connect(load24.pin, bus24.pin) annotation (Line(points={{456,-202},{412,-210}}));
  connect(load25.pin, bus25.pin) annotation (Line(points={{186,-176},{146,-188}}));
  connect(load26.pin, bus26.pin) annotation (Line(points={{26,-266},{70,-262}}));
  connect(load27.pin, bus27.pin) annotation (Line(points={{96,-144},{74,-132}}));
  connect(load28.pin, bus28.pin) annotation (Line(points={{4,-400},{38,-366}}));
  connect(load29.pin, bus29.pin) annotation (Line(points={{122,-424},{126,-380}}));
  connect(load33.pin, bus33.pin) annotation (Line(points={{-300,94},{-262,100}}));
  connect(load36.pin, bus36.pin) annotation (Line(points={{-184,312},{-210,294}}));
  connect(load39.pin, bus39.pin) annotation (Line(points={{-668,288},{-624,278}}));
  connect(load40.pin, bus40.pin) annotation (Line(points={{-280,-376},{-296,-330}}));
  connect(load41.pin, bus41.pin) annotation (Line(points={{-400,-368},{-424,-344}}));
  connect(load42.pin, bus42.pin) annotation (Line(points={{-524,-326},{-528,-286}}));
  connect(load44.pin, bus44.pin) annotation (Line(points={{-542,356},{-536,306}}));
  connect(load45.pin, bus45.pin) annotation (Line(points={{-586,178},{-546,186}}));
  connect(load46.pin, bus46.pin) annotation (Line(points={{-296,-138},{-324,-100}}));
  connect(load47.pin, bus47.pin) annotation (Line(points={{-76,-208},{-102,-172}}));
  connect(load48.pin, bus48.pin) annotation (Line(points={{-160,-308},{-186,-270}}));
  connect(load49.pin, bus49.pin) annotation (Line(points={{-408,-176},{-432,-138}}));
  connect(load50.pin, bus50.pin) annotation (Line(points={{-650,-52},{-598,-42}}));
  connect(load51.pin, bus51.pin) annotation (Line(points={{-650,78},{-596,74}}));
  connect(load52.pin, bus52.pin) annotation (Line(points={{296,26},{256,4}}));
  connect(load53.pin, bus53.pin) annotation (Line(points={{-38,-82},{-18,-58}}));
  connect(load55.pin, bus55.pin) annotation (Line(points={{136,98},{166,64}}));
  connect(load56.pin, bus56.pin) annotation (Line(points={{250,200},{228,170}}));
  connect(load59.pin, bus59.pin) annotation (Line(points={{64,450},{86,408}}));
  connect(load60.pin, bus60.pin) annotation (Line(points={{2,324},{38,298}}));
  connect(load61.pin, bus61.pin) annotation (Line(points={{-58,226},{-78,220}}));
  connect(load64.pin, bus64.pin) annotation (Line(points={{470,386},{428,360}}));
  connect(load67.pin, bus67.pin) annotation (Line(points={{448,58},{400,40}}));
  connect(load68.pin, bus68.pin) annotation (Line(points={{362,-96},{384,-92}}));
  connect(G1.pin, bus1.pin) annotation (Line(points={{224,-120},{188,-90}}));
  connect(G2.pin, bus2.pin) annotation (Line(points={{194,558},{190,514}}));
  connect(G3.pin, bus3.pin) annotation (Line(points={{526,502},{490,474}}));
  connect(G4.pin, bus4.pin) annotation (Line(points={{646,-90},{604,-92}}));
  connect(G5.pin, bus5.pin) annotation (Line(points={{668,-370},{632,-340}}));
  connect(G6.pin, bus6.pin) annotation (Line(points={{720,-182},{676,-180}}));
  connect(G7.pin, bus7.pin) annotation (Line(points={{644,-352},{604,-342}}));
  connect(G8.pin, bus8.pin) annotation (Line(points={{206,-336},{198,-292}}));
  connect(G9.pin, bus9.pin) annotation (Line(points={{194,-526},{184,-482}}));
  connect(G10.pin, bus10.pin) annotation (Line(points={{-162,-176},{-150,-136}}));
  connect(G11.pin, bus11.pin) annotation (Line(points={{-140,274},{-140,232}}));
  connect(G12.pin, bus12.pin) annotation (Line(points={{-206,458},{-190,416}}));
  connect(G13.pin, bus13.pin) annotation (Line(points={{-316,534},{-302,490}}));
  connect(G14.pin, bus14.pin) annotation (Line(points={{-452,-506},{-444,-464}}));
  connect(G15.pin, bus15.pin) annotation (Line(points={{-650,-392},{-616,-362}}));
  connect(G16.pin, bus16.pin) annotation (Line(points={{-706,-178},{-662,-178}}));
  connect(vsc54.pin, bus54.pin) annotation (Line(points={{76,-26},{102,-48}}));
  connect(vsc20.pin, bus20.pin) annotation (Line(points={{620,-198},{582,-236}}));
  connect(vsc42.pin, bus42.pin) annotation (Line(points={{-568,-276},{-528,-286}}));
  connect(standby56.pin, bus56.pin) annotation (Line(points={{198,170},{228,170}}));

  annotation (
    Diagram(coordinateSystem(extent={{-770,-770},{770,770}})),
    Documentation(info="<html>
<p>The 68-bus system with third-order machines, regulators on G1 to G12, and converters at buses 54,
20 and 42 that give 0.5 pu each. The authors' data are not public, so these are this library's
choices:</p>
<ul>
<li>The network, the dispatch and each machine's H, Xd, Xq, Xpd and Tpd0 are those of
<code>IEEE68</code>. The damping and the exciters are not. The slack G16 gives way to the
converters.</li>
<li>D = H on each machine. It stands in for the damper windings, and gives a decay rate of 0.25/s,
where the inter-area modes of the authors' companion paper have 0.22 to 0.33/s. With half of it
the system is unstable.</li>
<li>The regulators are static, with a gain of 20, a lag of 50 ms and limits of 6 pu either way.</li>
<li>There are no governors or stabilizers, and loads are constant impedances.</li>
<li>A converter follows its reference with a lag of 20 ms. Its whole power is limited to 1 pu either
way.</li>
</ul>
<p>A fourth converter stands idle at bus 56, the paper's other site for the one at 54.</p>
<p>Source: the test system of J. Guo, I. Zenelis, X. Wang and B.-T. Ooi, <i>WAMS-Based Model-Free
Wide-Area Damping Control by Voltage Source Converters</i>.</p>
</html>"));
end IEEE68VSC;
