within GridHarness.Networks;
model IEEE68 "IEEE 68 buses: 16 machines in five areas"
  inner System system(frequency=60, base=100)
    annotation (Placement(transformation(origin={-766,766}, extent={{-10,-10},{10,10}})));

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
    G16_p_ref;

  // 1 opens the breaker of a unit or a load.
  input Units.PerUnit load17_open, load18_open, load20_open, load21_open, load23_open, load24_open,
    load25_open, load26_open, load27_open, load28_open, load29_open, load33_open, load36_open,
    load39_open, load40_open, load41_open, load42_open, load44_open, load45_open, load46_open,
    load47_open, load48_open, load49_open, load50_open, load51_open, load52_open, load53_open,
    load55_open, load56_open, load59_open, load60_open, load61_open, load64_open, load67_open,
    load68_open, G1_open, G2_open, G3_open, G4_open, G5_open, G6_open, G7_open, G8_open, G9_open,
    G10_open, G11_open, G12_open, G13_open, G14_open, G15_open, G16_open;

  Grid.Bus bus1(V=1.045, angle=-0.156316, fault=bus1_fault)
    annotation (Placement(transformation(origin={48,38}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus2(V=0.98, angle=-0.017165, fault=bus2_fault)
    annotation (Placement(transformation(origin={186,496}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus3(V=0.983, angle=0.02815, fault=bus3_fault)
    annotation (Placement(transformation(origin={500,422}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus4(V=0.997, angle=0.029118, fault=bus4_fault)
    annotation (Placement(transformation(origin={588,0}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus5(V=1.011, angle=-0.010954, fault=bus5_fault)
    annotation (Placement(transformation(origin={700,-234}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus6(V=1.05, angle=0.067064, fault=bus6_fault)
    annotation (Placement(transformation(origin={690,-130}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus7(V=1.063, angle=0.105256, fault=bus7_fault)
    annotation (Placement(transformation(origin={582,-358}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus8(V=1.03, angle=-0.049584, fault=bus8_fault)
    annotation (Placement(transformation(origin={46,-246}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus9(V=1.025, angle=0.046293, fault=bus9_fault)
    annotation (Placement(transformation(origin={102,-510}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus10(V=1.01, angle=-0.168317, fault=bus10_fault)
    annotation (Placement(transformation(origin={-140,-136}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus11(V=1, angle=-0.126091, fault=bus11_fault)
    annotation (Placement(transformation(origin={-194,224}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus12(V=1.0156, angle=-0.394991, fault=bus12_fault)
    annotation (Placement(transformation(origin={-186,384}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus13(V=1.011, angle=-0.500105, fault=bus13_fault)
    annotation (Placement(transformation(origin={-326,460}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus14(V=1, angle=0.191323, fault=bus14_fault)
    annotation (Placement(transformation(origin={-432,-470}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus15(V=1, angle=0.000294, fault=bus15_fault)
    annotation (Placement(transformation(origin={-580,-384}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus16(V=1, angle=0, fault=bus16_fault)
    annotation (Placement(transformation(origin={-638,-234}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus17(V=0.949926, angle=-0.628788, fault=bus17_fault)
    annotation (Placement(transformation(origin={-302,350}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus18(V=1.002332, angle=-0.101323, fault=bus18_fault)
    annotation (Placement(transformation(origin={-536,-192}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus19(V=0.931977, angle=-0.07441, fault=bus19_fault)
    annotation (Placement(transformation(origin={514,-96}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus20(V=0.980613, angle=-0.102528, fault=bus20_fault)
    annotation (Placement(transformation(origin={628,-148}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus21(V=0.960245, angle=-0.123114, fault=bus21_fault)
    annotation (Placement(transformation(origin={496,-52}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus22(V=0.993681, angle=-0.031433, fault=bus22_fault)
    annotation (Placement(transformation(origin={570,-154}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus23(V=0.99611, angle=-0.037709, fault=bus23_fault)
    annotation (Placement(transformation(origin={516,-272}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus24(V=0.958704, angle=-0.172381, fault=bus24_fault)
    annotation (Placement(transformation(origin={424,-210}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus25(V=0.998104, angle=-0.174524, fault=bus25_fault)
    annotation (Placement(transformation(origin={120,-166}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus26(V=0.98686, angle=-0.192326, fault=bus26_fault)
    annotation (Placement(transformation(origin={124,-278}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus27(V=0.967894, angle=-0.224399, fault=bus27_fault)
    annotation (Placement(transformation(origin={120,-148}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus28(V=0.989733, angle=-0.130843, fault=bus28_fault)
    annotation (Placement(transformation(origin={190,-360}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus29(V=0.99209, angle=-0.07935, fault=bus29_fault)
    annotation (Placement(transformation(origin={98,-398}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus30(V=0.976183, angle=-0.344004, fault=bus30_fault)
    annotation (Placement(transformation(origin={-68,54}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus31(V=0.983812, angle=-0.304805, fault=bus31_fault)
    annotation (Placement(transformation(origin={-122,-34}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus32(V=0.969883, angle=-0.265945, fault=bus32_fault)
    annotation (Placement(transformation(origin={-172,116}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus33(V=0.973809, angle=-0.344843, fault=bus33_fault)
    annotation (Placement(transformation(origin={-280,90}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus34(V=0.980033, angle=-0.455808, fault=bus34_fault)
    annotation (Placement(transformation(origin={-316,198}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus35(V=1.043025, angle=-0.472785, fault=bus35_fault)
    annotation (Placement(transformation(origin={-436,198}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus36(V=0.960641, angle=-0.503132, fault=bus36_fault)
    annotation (Placement(transformation(origin={-208,260}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus37(V=0.955512, angle=-0.20574, fault=bus37_fault)
    annotation (Placement(transformation(origin={250,-120}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus38(V=0.988976, angle=-0.327412, fault=bus38_fault)
    annotation (Placement(transformation(origin={-240,-22}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus39(V=0.991543, angle=-0.685743, fault=bus39_fault)
    annotation (Placement(transformation(origin={-634,260}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus40(V=1.044221, angle=-0.238063, fault=bus40_fault)
    annotation (Placement(transformation(origin={-264,-340}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus41(V=0.999646, angle=0.164535, fault=bus41_fault)
    annotation (Placement(transformation(origin={-380,-364}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus42(V=0.998962, angle=-0.014722, fault=bus42_fault)
    annotation (Placement(transformation(origin={-488,-300}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus43(V=0.976498, angle=-0.661633, fault=bus43_fault)
    annotation (Placement(transformation(origin={-424,336}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus44(V=0.977489, angle=-0.662987, fault=bus44_fault)
    annotation (Placement(transformation(origin={-540,296}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus45(V=1.04709, angle=-0.512475, fault=bus45_fault)
    annotation (Placement(transformation(origin={-548,182}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus46(V=0.990317, angle=-0.358341, fault=bus46_fault)
    annotation (Placement(transformation(origin={-336,-80}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus47(V=1.018401, angle=-0.340297, fault=bus47_fault)
    annotation (Placement(transformation(origin={-78,-198}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus48(V=1.033745, angle=-0.320724, fault=bus48_fault)
    annotation (Placement(transformation(origin={-160,-280}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus49(V=0.993615, angle=-0.345918, fault=bus49_fault)
    annotation (Placement(transformation(origin={-446,-122}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus50(V=1.060245, angle=-0.332522, fault=bus50_fault)
    annotation (Placement(transformation(origin={-594,-70}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus51(V=1.063375, angle=-0.476268, fault=bus51_fault)
    annotation (Placement(transformation(origin={-598,62}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus52(V=0.954538, angle=-0.223986, fault=bus52_fault)
    annotation (Placement(transformation(origin={268,-16}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus53(V=0.986336, angle=-0.330518, fault=bus53_fault)
    annotation (Placement(transformation(origin={-14,-76}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus54(V=0.985714, angle=-0.201359, fault=bus54_fault)
    annotation (Placement(transformation(origin={98,-48}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus55(V=0.957119, angle=-0.230696, fault=bus55_fault)
    annotation (Placement(transformation(origin={184,46}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus56(V=0.920845, angle=-0.208729, fault=bus56_fault)
    annotation (Placement(transformation(origin={218,166}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus57(V=0.910195, angle=-0.195702, fault=bus57_fault)
    annotation (Placement(transformation(origin={146,264}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus58(V=0.909033, angle=-0.181554, fault=bus58_fault)
    annotation (Placement(transformation(origin={188,380}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus59(V=0.903747, angle=-0.23232, fault=bus59_fault)
    annotation (Placement(transformation(origin={70,382}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus60(V=0.906175, angle=-0.244988, fault=bus60_fault)
    annotation (Placement(transformation(origin={26,264}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus61(V=0.95565, angle=-0.405305, fault=bus61_fault)
    annotation (Placement(transformation(origin={-70,186}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus62(V=0.912148, angle=-0.127613, fault=bus62_fault)
    annotation (Placement(transformation(origin={402,356}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus63(V=0.909647, angle=-0.146083, fault=bus63_fault)
    annotation (Placement(transformation(origin={304,404}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus64(V=0.83666, angle=-0.146206, fault=bus64_fault)
    annotation (Placement(transformation(origin={410,390}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus65(V=0.912759, angle=-0.14285, fault=bus65_fault)
    annotation (Placement(transformation(origin={412,260}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus66(V=0.919396, angle=-0.177865, fault=bus66_fault)
    annotation (Placement(transformation(origin={350,164}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus67(V=0.928035, angle=-0.199489, fault=bus67_fault)
    annotation (Placement(transformation(origin={394,46}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus68(V=0.948289, angle=-0.175776, fault=bus68_fault)
    annotation (Placement(transformation(origin={392,-92}, extent={{-10,-10},{10,10}})));

  Grid.Line line7_23(R=0.0005, X=0.0272, open=line7_23_open)
    annotation (Placement(transformation(origin={554,-314}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line17_36(R=0.0005, X=0.0045, B=0.32, open=line17_36_open)
    annotation (Placement(transformation(origin={-252,304}, extent={{-10,-10},{10,10}})));
  Grid.Line line17_43(R=0.0005, X=0.0276, open=line17_43_open)
    annotation (Placement(transformation(origin={-364,336}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line18_42(R=0.004, X=0.06, B=2.25, open=line18_42_open)
    annotation (Placement(transformation(origin={-510,-244}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line18_49(R=0.0076, X=0.1141, B=1.16, open=line18_49_open)
    annotation (Placement(transformation(origin={-488,-162}, extent={{-10,-10},{10,10}})));
  Grid.Line line18_50(R=0.0012, X=0.0288, B=2.06, open=line18_50_open)
    annotation (Placement(transformation(origin={-566,-130}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line19_68(R=0.0016, X=0.0195, B=0.304, open=line19_68_open)
    annotation (Placement(transformation(origin={446,-98}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line21_22(R=0.0008, X=0.014, B=0.2565, open=line21_22_open)
    annotation (Placement(transformation(origin={540,-98}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line21_68(R=0.0008, X=0.0135, B=0.2548, open=line21_68_open)
    annotation (Placement(transformation(origin={434,-54}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line22_23(R=0.0006, X=0.0096, B=0.1846, open=line22_23_open)
    annotation (Placement(transformation(origin={560,-218}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line23_24(R=0.0022, X=0.035, B=0.361, open=line23_24_open)
    annotation (Placement(transformation(origin={458,-256}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line24_68(R=0.0003, X=0.0059, B=0.068, open=line24_68_open)
    annotation (Placement(transformation(origin={396,-156}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line25_26(R=0.0032, X=0.0323, B=0.531, open=line25_26_open)
    annotation (Placement(transformation(origin={150,-228}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line25_54(R=0.007, X=0.0086, B=0.146, open=line25_54_open)
    annotation (Placement(transformation(origin={116,-104}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line26_27(R=0.0014, X=0.0147, B=0.2396, open=line26_27_open)
    annotation (Placement(transformation(origin={110,-224}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line26_28(R=0.0043, X=0.0474, B=0.7802, open=line26_28_open)
    annotation (Placement(transformation(origin={170,-310}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line26_29(R=0.0057, X=0.0625, B=1.029, open=line26_29_open)
    annotation (Placement(transformation(origin={96,-336}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line27_37(R=0.0013, X=0.0173, B=0.3216, open=line27_37_open)
    annotation (Placement(transformation(origin={186,-134}, extent={{-10,-10},{10,10}})));
  Grid.Line line27_53(R=0.032, X=0.32, B=0.41, open=line27_53_open)
    annotation (Placement(transformation(origin={48,-122}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line29_28(R=0.0014, X=0.0151, B=0.249, open=line29_28_open)
    annotation (Placement(transformation(origin={154,-402}, extent={{-10,-10},{10,10}})));
  Grid.Line line30_31(R=0.0013, X=0.0187, B=0.333, open=line30_31_open)
    annotation (Placement(transformation(origin={-104,16}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line30_32(R=0.0024, X=0.0288, B=0.488, open=line30_32_open)
    annotation (Placement(transformation(origin={-122,80}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line30_53(R=0.0008, X=0.0074, B=0.48, open=line30_53_open)
    annotation (Placement(transformation(origin={-32,-8}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line30_61(R=0.00095, X=0.00915, B=0.58, open=line30_61_open)
    annotation (Placement(transformation(origin={-60,116}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line31_38(R=0.0011, X=0.0147, B=0.247, open=line31_38_open)
    annotation (Placement(transformation(origin={-182,-30}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line31_53(R=0.0016, X=0.0163, B=0.25, open=line31_53_open)
    annotation (Placement(transformation(origin={-68,-64}, extent={{-10,-10},{10,10}})));
  Grid.Line line32_33(R=0.0008, X=0.0099, B=0.168, open=line32_33_open)
    annotation (Placement(transformation(origin={-226,102}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line33_34(R=0.0011, X=0.0157, B=0.202, open=line33_34_open)
    annotation (Placement(transformation(origin={-306,142}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line33_38(R=0.0036, X=0.0444, B=0.693, open=line33_38_open)
    annotation (Placement(transformation(origin={-264,32}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line34_36(R=0.0033, X=0.0111, B=1.45, open=line34_36_open)
    annotation (Placement(transformation(origin={-260,230}, extent={{-10,-10},{10,10}})));
  Grid.Line line35_45(R=0.0007, X=0.0175, B=1.39, open=line35_45_open)
    annotation (Placement(transformation(origin={-490,180}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line36_61(R=0.0011, X=0.0098, B=0.68, open=line36_61_open)
    annotation (Placement(transformation(origin={-140,224}, extent={{-10,-10},{10,10}})));
  Grid.Line line37_52(R=0.0007, X=0.0082, B=0.1319, open=line37_52_open)
    annotation (Placement(transformation(origin={252,-70}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line37_68(R=0.0007, X=0.0089, B=0.1342, open=line37_68_open)
    annotation (Placement(transformation(origin={322,-114}, extent={{-10,-10},{10,10}})));
  Grid.Line line38_46(R=0.0022, X=0.0284, B=0.43, open=line38_46_open)
    annotation (Placement(transformation(origin={-282,-62}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line39_44(X=0.0411, open=line39_44_open)
    annotation (Placement(transformation(origin={-600,310}, extent={{-10,-10},{10,10}})));
  Grid.Line line39_45(X=0.0839, open=line39_45_open)
    annotation (Placement(transformation(origin={-602,208}, extent={{-10,-10},{10,10}})));
  Grid.Line line40_41(R=0.006, X=0.084, B=3.15, open=line40_41_open)
    annotation (Placement(transformation(origin={-324,-346}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line40_48(R=0.002, X=0.022, B=1.28, open=line40_48_open)
    annotation (Placement(transformation(origin={-214,-306}, extent={{-10,-10},{10,10}})));
  Grid.Line line41_42(R=0.004, X=0.06, B=2.25, open=line41_42_open)
    annotation (Placement(transformation(origin={-430,-330}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line43_44(R=0.0001, X=0.0011, open=line43_44_open)
    annotation (Placement(transformation(origin={-482,324}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line44_45(R=0.0025, X=0.073, open=line44_45_open)
    annotation (Placement(transformation(origin={-548,238}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line45_51(R=0.0004, X=0.0105, B=0.72, open=line45_51_open)
    annotation (Placement(transformation(origin={-568,120}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line46_49(R=0.0018, X=0.0274, B=0.27, open=line46_49_open)
    annotation (Placement(transformation(origin={-386,-114}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line47_48(R=0.00125, X=0.0134, B=0.8, open=line47_48_open)
    annotation (Placement(transformation(origin={-122,-238}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line47_53(R=0.0013, X=0.0188, B=1.31, open=line47_53_open)
    annotation (Placement(transformation(origin={-50,-144}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line50_51(R=0.0009, X=0.0221, B=1.62, open=line50_51_open)
    annotation (Placement(transformation(origin={-596,-4}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line52_55(R=0.0011, X=0.0133, B=0.2138, open=line52_55_open)
    annotation (Placement(transformation(origin={232,20}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line53_54(R=0.0035, X=0.0411, B=0.6987, open=line53_54_open)
    annotation (Placement(transformation(origin={34,-58}, extent={{-10,-10},{10,10}})));
  Grid.Line line54_55(R=0.0013, X=0.0151, B=0.2572, open=line54_55_open)
    annotation (Placement(transformation(origin={144,2}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line55_56(R=0.0013, X=0.0213, B=0.2214, open=line55_56_open)
    annotation (Placement(transformation(origin={190,110}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line56_57(R=0.0008, X=0.0128, B=0.1342, open=line56_57_open)
    annotation (Placement(transformation(origin={182,216}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line56_66(R=0.0008, X=0.0129, B=0.1382, open=line56_66_open)
    annotation (Placement(transformation(origin={286,166}, extent={{-10,-10},{10,10}})));
  Grid.Line line57_58(R=0.0002, X=0.0026, B=0.0434, open=line57_58_open)
    annotation (Placement(transformation(origin={174,322}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line57_60(R=0.0008, X=0.0112, B=0.1476, open=line57_60_open)
    annotation (Placement(transformation(origin={84,256}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line58_59(R=0.0006, X=0.0092, B=0.113, open=line58_59_open)
    annotation (Placement(transformation(origin={132,390}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line58_63(R=0.0007, X=0.0082, B=0.1389, open=line58_63_open)
    annotation (Placement(transformation(origin={246,390}, extent={{-10,-10},{10,10}})));
  Grid.Line line59_60(R=0.0004, X=0.0046, B=0.078, open=line59_60_open)
    annotation (Placement(transformation(origin={38,328}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line60_61(R=0.0023, X=0.0363, B=0.3804, open=line60_61_open)
    annotation (Placement(transformation(origin={-22,224}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line62_63(R=0.0004, X=0.0043, B=0.0729, open=line62_63_open)
    annotation (Placement(transformation(origin={342,368}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line62_65(R=0.0004, X=0.0043, B=0.0729, open=line62_65_open)
    annotation (Placement(transformation(origin={394,302}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line65_66(R=0.0009, X=0.0101, B=0.1723, open=line65_66_open)
    annotation (Placement(transformation(origin={386,212}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line66_67(R=0.0018, X=0.0217, B=0.366, open=line66_67_open)
    annotation (Placement(transformation(origin={378,106}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line67_68(R=0.0009, X=0.0094, B=0.171, open=line67_68_open)
    annotation (Placement(transformation(origin={384,-20}, extent={{-10,-10},{10,10}}, rotation=270)));

  Grid.Transformer transformer1_54(X=0.0181, ratio=1.025, open=transformer1_54_open)
    annotation (Placement(transformation(origin={76,-4}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Transformer transformer2_58(X=0.025, ratio=1.07, open=transformer2_58_open)
    annotation (Placement(transformation(origin={186,438}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Transformer transformer3_62(X=0.02, ratio=1.07, open=transformer3_62_open)
    annotation (Placement(transformation(origin={454,388}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Transformer transformer4_19(R=0.0007, X=0.0142, ratio=1.07, open=transformer4_19_open)
    annotation (Placement(transformation(origin={548,-40}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Transformer transformer5_20(R=0.0009, X=0.018, ratio=1.009, open=transformer5_20_open)
    annotation (Placement(transformation(origin={660,-196}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Transformer transformer6_22(X=0.0143, ratio=1.025, open=transformer6_22_open)
    annotation (Placement(transformation(origin={630,-144}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Transformer transformer8_25(R=0.0006, X=0.0232, ratio=1.025, open=transformer8_25_open)
    annotation (Placement(transformation(origin={68,-190}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Transformer transformer9_29(R=0.0008, X=0.0156, ratio=1.025, open=transformer9_29_open)
    annotation (Placement(transformation(origin={96,-456}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Transformer transformer10_31(X=0.026, ratio=1.04, open=transformer10_31_open)
    annotation (Placement(transformation(origin={-138,-84}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Transformer transformer11_32(X=0.013, ratio=1.04, open=transformer11_32_open)
    annotation (Placement(transformation(origin={-174,174}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Transformer transformer12_36(X=0.0075, ratio=1.04, open=transformer12_36_open)
    annotation (Placement(transformation(origin={-188,326}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Transformer transformer13_17(X=0.0033, ratio=1.04, open=transformer13_17_open)
    annotation (Placement(transformation(origin={-314,406}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Transformer transformer14_41(X=0.0015, open=transformer14_41_open)
    annotation (Placement(transformation(origin={-412,-418}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Transformer transformer15_42(X=0.0015, open=transformer15_42_open)
    annotation (Placement(transformation(origin={-542,-344}, extent={{-10,-10},{10,10}})));
  Grid.Transformer transformer16_18(X=0.003, open=transformer16_18_open)
    annotation (Placement(transformation(origin={-588,-214}, extent={{-10,-10},{10,10}})));
  Grid.Transformer transformer20_19(R=0.0007, X=0.0138, ratio=1.06, open=transformer20_19_open)
    annotation (Placement(transformation(origin={568,-130}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Transformer transformer34_35(R=0.0001, X=0.0074, ratio=0.946, open=transformer34_35_open)
    annotation (Placement(transformation(origin={-380,210}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Transformer transformer63_64(R=0.0016, X=0.0435, ratio=1.06, open=transformer63_64_open)
    annotation (Placement(transformation(origin={354,426}, extent={{-10,-10},{10,10}})));
  Grid.Transformer transformer65_64(R=0.0016, X=0.0435, ratio=1.06, open=transformer65_64_open)
    annotation (Placement(transformation(origin={434,314}, extent={{-10,-10},{10,10}}, rotation=90)));

  Grid.Load load17(P=60, Q=3, noise=load17_noise, open=load17_open)
    annotation (Placement(transformation(origin={-264,388}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load18(P=24.7, Q=1.23, noise=load18_noise, open=load18_open)
    annotation (Placement(transformation(origin={-576,-168}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load20(P=6.8, Q=1.03, noise=load20_noise, open=load20_open)
    annotation (Placement(transformation(origin={670,-108}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load21(P=2.74, Q=1.15, noise=load21_noise, open=load21_open)
    annotation (Placement(transformation(origin={522,-4}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load23(P=2.48, Q=0.85, noise=load23_noise, open=load23_open)
    annotation (Placement(transformation(origin={486,-326}, extent={{-10,-10},{10,10}})));
  Grid.Load load24(P=3.09, Q=-0.92, noise=load24_noise, open=load24_open)
    annotation (Placement(transformation(origin={468,-186}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load25(P=2.24, Q=0.47, noise=load25_noise, open=load25_open)
    annotation (Placement(transformation(origin={174,-168}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load26(P=1.39, Q=0.17, noise=load26_noise, open=load26_open)
    annotation (Placement(transformation(origin={68,-290}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load27(P=2.81, Q=0.76, noise=load27_noise, open=load27_open)
    annotation (Placement(transformation(origin={98,-176}, extent={{-10,-10},{10,10}})));
  Grid.Load load28(P=2.06, Q=0.28, noise=load28_noise, open=load28_open)
    annotation (Placement(transformation(origin={232,-392}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load29(P=2.84, Q=0.27, noise=load29_noise, open=load29_open)
    annotation (Placement(transformation(origin={44,-408}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load33(P=1.12, Q=0, noise=load33_noise, open=load33_open)
    annotation (Placement(transformation(origin={-334,74}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load36(P=1.02, Q=-0.1946, noise=load36_noise, open=load36_open)
    annotation (Placement(transformation(origin={-172,280}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load39(P=2.67, Q=0.126, noise=load39_noise, open=load39_open)
    annotation (Placement(transformation(origin={-688,270}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load40(P=0.6563, Q=0.2353, noise=load40_noise, open=load40_open)
    annotation (Placement(transformation(origin={-240,-396}, extent={{-10,-10},{10,10}})));
  Grid.Load load41(P=10, Q=2.5, noise=load41_noise, open=load41_open)
    annotation (Placement(transformation(origin={-360,-412}, extent={{-10,-10},{10,10}})));
  Grid.Load load42(P=11.5, Q=2.5, noise=load42_noise, open=load42_open)
    annotation (Placement(transformation(origin={-506,-342}, extent={{-10,-10},{10,10}})));
  Grid.Load load44(P=2.6755, Q=0.0484, noise=load44_noise, open=load44_open)
    annotation (Placement(transformation(origin={-556,350}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load45(P=2.08, Q=0.21, noise=load45_noise, open=load45_open)
    annotation (Placement(transformation(origin={-594,162}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load46(P=1.507, Q=0.285, noise=load46_noise, open=load46_open)
    annotation (Placement(transformation(origin={-368,-36}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load47(P=2.0312, Q=0.3259, noise=load47_noise, open=load47_open)
    annotation (Placement(transformation(origin={-38,-240}, extent={{-10,-10},{10,10}})));
  Grid.Load load48(P=2.412, Q=0.022, noise=load48_noise, open=load48_open)
    annotation (Placement(transformation(origin={-134,-330}, extent={{-10,-10},{10,10}})));
  Grid.Load load49(P=1.64, Q=0.29, noise=load49_noise, open=load49_open)
    annotation (Placement(transformation(origin={-478,-76}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load50(P=1, Q=-1.47, noise=load50_noise, open=load50_open)
    annotation (Placement(transformation(origin={-654,-72}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load51(P=3.37, Q=-1.22, noise=load51_noise, open=load51_open)
    annotation (Placement(transformation(origin={-658,68}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load52(P=1.58, Q=0.3, noise=load52_noise, open=load52_open)
    annotation (Placement(transformation(origin={320,2}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load53(P=2.527, Q=1.1856, noise=load53_noise, open=load53_open)
    annotation (Placement(transformation(origin={-16,-114}, extent={{-10,-10},{10,10}})));
  Grid.Load load55(P=3.22, Q=0.02, noise=load55_noise, open=load55_open)
    annotation (Placement(transformation(origin={208,80}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load56(P=2, Q=0.736, noise=load56_noise, open=load56_open)
    annotation (Placement(transformation(origin={248,200}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load59(P=2.34, Q=0.84, noise=load59_noise, open=load59_open)
    annotation (Placement(transformation(origin={44,432}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load60(P=2.088, Q=0.708, noise=load60_noise, open=load60_open)
    annotation (Placement(transformation(origin={-8,302}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load61(P=1.04, Q=1.25, noise=load61_noise, open=load61_open)
    annotation (Placement(transformation(origin={-104,186}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load64(P=0.09, Q=0.88, noise=load64_noise, open=load64_open)
    annotation (Placement(transformation(origin={458,420}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load67(P=3.2, Q=1.53, noise=load67_noise, open=load67_open)
    annotation (Placement(transformation(origin={448,64}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load68(P=3.29, Q=0.32, noise=load68_noise, open=load68_open)
    annotation (Placement(transformation(origin={360,-80}, extent={{-10,-10},{10,10}}, rotation=270)));

  Machines.GENROU G1(P=2.5, Q=1.960034848, V=1.045, rating=200, Tpd0=10.2, Tppd0=0.05, Tpq0=1.5,
    Tppq0=0.035, H=21, Xd=0.2, Xq=0.138, Xpd=0.062, Xpq=0.083333, Xpp=0.05, Xl=0.025,
    v_ref=G1_v_ref, p_ref=G1_p_ref, open=G1_open,
    redeclare Exciters.DC4B exciter(TR=0.01, KP=200, KI=50, KD=50, TD=0.01, VRMAX=10, VRMIN=-10,
      KA=1, TA=0.02, KE=1, TE=0.785, KF=0.03, TF=1, VEMIN=-10, E1=3.9267, SE1=0.07, E2=5.2356,
      SE2=0.91, bus_fed=false, exponential_saturation=true),
    redeclare Stabilizers.IEEEST stabilizer(ICS=1, A1=0.04, A5=0.15, T1=0.15, T2=0.04, T3=0.15,
      T4=0.04, T5=15, T6=15, KS=20, LSMAX=0.2, LSMIN=-0.05))
    annotation (Placement(transformation(origin={48,88}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.GENROU G2(P=5.45, Q=0.7001006171, V=0.98, rating=200, Tpd0=6.56, Tppd0=0.05, Tpq0=1.5,
    Tppq0=0.035, H=15.1, Xd=0.59, Xq=0.564, Xpd=0.1394, Xpq=0.186667, Xpp=0.1, Xl=0.07,
    v_ref=G2_v_ref, p_ref=G2_p_ref, open=G2_open,
    redeclare Exciters.DC4B exciter(TR=0.01, KP=200, KI=50, KD=50, TD=0.01, VRMAX=10, VRMIN=-10,
      KA=1, TA=0.02, KE=1, TE=0.785, KF=0.03, TF=1, VEMIN=-10, E1=3.9267, SE1=0.07, E2=5.2356,
      SE2=0.91, bus_fed=false, exponential_saturation=true),
    redeclare Stabilizers.IEEEST stabilizer(ICS=1, A1=0.04, A5=0.15, T1=0.15, T2=0.04, T3=0.15,
      T4=0.04, T5=15, T6=15, KS=20, LSMAX=0.2, LSMIN=-0.05))
    annotation (Placement(transformation(origin={194,548}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.GENROU G3(P=6.5, Q=0.8078258469, V=0.983, rating=200, Tpd0=5.7, Tppd0=0.05, Tpq0=1.5,
    Tppq0=0.035, H=17.9, Xd=0.499, Xq=0.474, Xpd=0.1062, Xpq=0.142857, Xpp=0.09, Xl=0.0608,
    v_ref=G3_v_ref, p_ref=G3_p_ref, open=G3_open,
    redeclare Exciters.DC4B exciter(TR=0.01, KP=200, KI=50, KD=50, TD=0.01, VRMAX=10, VRMIN=-10,
      KA=1, TA=0.02, KE=1, TE=0.785, KF=0.03, TF=1, VEMIN=-10, E1=3.9267, SE1=0.07, E2=5.2356,
      SE2=0.91, bus_fed=false, exponential_saturation=true),
    redeclare Stabilizers.IEEEST stabilizer(ICS=1, A1=0.04, A5=0.15, T1=0.15, T2=0.04, T3=0.15,
      T4=0.04, T5=15, T6=15, KS=20, LSMAX=0.2, LSMIN=-0.05))
    annotation (Placement(transformation(origin={538,460}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.GENROU G4(P=6.32, Q=0.002680080484, V=0.997, rating=200, Tpd0=5.69, Tppd0=0.05,
    Tpq0=1.5, Tppq0=0.035, H=14.3, Xd=0.524, Xq=0.516, Xpd=0.0872, Xpq=0.117143, Xpp=0.07,
    Xl=0.059, v_ref=G4_v_ref, p_ref=G4_p_ref, open=G4_open,
    redeclare Exciters.DC4B exciter(TR=0.01, KP=200, KI=50, KD=50, TD=0.01, VRMAX=10, VRMIN=-10,
      KA=1, TA=0.02, KE=1, TE=0.785, KF=0.03, TF=1, VEMIN=-10, E1=3.9267, SE1=0.07, E2=5.2356,
      SE2=0.91, bus_fed=false, exponential_saturation=true),
    redeclare Stabilizers.IEEEST stabilizer(ICS=1, A1=0.04, A5=0.15, T1=0.15, T2=0.04, T3=0.15,
      T4=0.04, T5=15, T6=15, KS=20, LSMAX=0.2, LSMIN=-0.05))
    annotation (Placement(transformation(origin={636,22}, extent={{-10,-10},{10,10}}, rotation=90)));
  Machines.GENROU G5(P=5.05, Q=1.165731977, V=1.011, rating=200, Tpd0=5.4, Tppd0=0.05, Tpq0=0.44,
    Tppq0=0.035, H=13, Xd=0.66, Xq=0.62, Xpd=0.132, Xpq=0.176667, Xpp=0.1, Xl=0.054,
    v_ref=G5_v_ref, p_ref=G5_p_ref, open=G5_open,
    redeclare Exciters.DC4B exciter(TR=0.01, KP=200, KI=50, KD=50, TD=0.01, VRMAX=10, VRMIN=-10,
      KA=1, TA=0.02, KE=1, TE=0.785, KF=0.03, TF=1, VEMIN=-10, E1=3.9267, SE1=0.07, E2=5.2356,
      SE2=0.91, bus_fed=false, exponential_saturation=true),
    redeclare Stabilizers.IEEEST stabilizer(ICS=1, A1=0.04, A5=0.15, T1=0.15, T2=0.04, T3=0.15,
      T4=0.04, T5=15, T6=15, KS=20, LSMAX=0.2, LSMIN=-0.05))
    annotation (Placement(transformation(origin={746,-258}, extent={{-10,-10},{10,10}}, rotation=90)));
  Machines.GENROU G6(P=7, Q=2.544883913, V=1.05, rating=200, Tpd0=7.3, Tppd0=0.05, Tpq0=0.4,
    Tppq0=0.035, H=17.4, Xd=0.508, Xq=0.482, Xpd=0.1, Xpq=0.135, Xpp=0.08, Xl=0.0448,
    v_ref=G6_v_ref, p_ref=G6_p_ref, open=G6_open,
    redeclare Exciters.DC4B exciter(TR=0.01, KP=200, KI=50, KD=50, TD=0.01, VRMAX=10, VRMIN=-10,
      KA=1, TA=0.02, KE=1, TE=0.785, KF=0.03, TF=1, VEMIN=-10, E1=3.9267, SE1=0.07, E2=5.2356,
      SE2=0.91, bus_fed=false, exponential_saturation=true),
    redeclare Stabilizers.IEEEST stabilizer(ICS=1, A1=0.04, A5=0.15, T1=0.15, T2=0.04, T3=0.15,
      T4=0.04, T5=15, T6=15, KS=20, LSMAX=0.2, LSMIN=-0.05))
    annotation (Placement(transformation(origin={744,-118}, extent={{-10,-10},{10,10}}, rotation=90)));
  Machines.GENROU G7(P=5.6, Q=2.908319477, V=1.063, rating=200, Tpd0=5.66, Tppd0=0.05, Tpq0=1.5,
    Tppq0=0.035, H=13.2, Xd=0.59, Xq=0.584, Xpd=0.098, Xpq=0.133333, Xpp=0.08, Xl=0.0644,
    v_ref=G7_v_ref, p_ref=G7_p_ref, open=G7_open,
    redeclare Exciters.DC4B exciter(TR=0.01, KP=200, KI=50, KD=50, TD=0.01, VRMAX=10, VRMIN=-10,
      KA=1, TA=0.02, KE=1, TE=0.785, KF=0.03, TF=1, VEMIN=-10, E1=3.9267, SE1=0.07, E2=5.2356,
      SE2=0.91, bus_fed=false, exponential_saturation=true),
    redeclare Stabilizers.IEEEST stabilizer(ICS=1, A1=0.04, A5=0.15, T1=0.15, T2=0.04, T3=0.15,
      T4=0.04, T5=15, T6=15, KS=20, LSMAX=0.2, LSMIN=-0.05))
    annotation (Placement(transformation(origin={616,-400}, extent={{-10,-10},{10,10}})));
  Machines.GENROU G8(P=5.4, Q=0.4907484302, V=1.03, rating=200, Tpd0=6.7, Tppd0=0.05, Tpq0=0.41,
    Tppq0=0.035, H=12.15, Xd=0.58, Xq=0.56, Xpd=0.114, Xpq=0.153333, Xpp=0.09, Xl=0.056,
    v_ref=G8_v_ref, p_ref=G8_p_ref, open=G8_open,
    redeclare Exciters.DC4B exciter(TR=0.01, KP=200, KI=50, KD=50, TD=0.01, VRMAX=10, VRMIN=-10,
      KA=1, TA=0.02, KE=1, TE=0.785, KF=0.03, TF=1, VEMIN=-10, E1=3.9267, SE1=0.07, E2=5.2356,
      SE2=0.91, bus_fed=false, exponential_saturation=true),
    redeclare Stabilizers.IEEEST stabilizer(ICS=1, A1=0.04, A5=0.15, T1=0.15, T2=0.04, T3=0.15,
      T4=0.04, T5=15, T6=15, KS=20, LSMAX=0.2, LSMIN=-0.05))
    annotation (Placement(transformation(origin={44,-302}, extent={{-10,-10},{10,10}})));
  Machines.GENROU G9(P=8, Q=0.5980709434, V=1.025, rating=200, Tpd0=4.79, Tppd0=0.05, Tpq0=1.96,
    Tppq0=0.035, H=17.25, Xd=0.4212, Xq=0.41, Xpd=0.114, Xpq=0.153333, Xpp=0.09, Xl=0.0596,
    v_ref=G9_v_ref, p_ref=G9_p_ref, open=G9_open,
    redeclare Exciters.Static exciter(TR=0.01, KA=200, TA=0, EMAX=5, EMIN=-5),
    redeclare Stabilizers.IEEEST stabilizer(ICS=1, A1=1, A5=1, T1=0.09, T2=0.02, T3=0.09, T4=0.02,
      T5=10, T6=10, KS=12, LSMAX=0.2, LSMIN=-0.05))
    annotation (Placement(transformation(origin={112,-562}, extent={{-10,-10},{10,10}})));
  Machines.GENROU G10(P=5, Q=-0.1310421866, V=1.01, rating=200, Tpd0=9.37, Tppd0=0.05, Tpq0=1.5,
    Tppq0=0.035, H=15.5, Xd=0.338, Xq=0.23, Xpd=0.0914, Xpq=0.123077, Xpp=0.08, Xl=0.0398,
    v_ref=G10_v_ref, p_ref=G10_p_ref, open=G10_open,
    redeclare Exciters.DC4B exciter(TR=0.01, KP=200, KI=50, KD=50, TD=0.01, VRMAX=10, VRMIN=-10,
      KA=1, TA=0.02, KE=1, TE=0.785, KF=0.03, TF=1, VEMIN=-10, E1=3.9267, SE1=0.07, E2=5.2356,
      SE2=0.91, bus_fed=false, exponential_saturation=true),
    redeclare Stabilizers.IEEEST stabilizer(ICS=1, A1=0.04, A5=0.15, T1=0.15, T2=0.04, T3=0.15,
      T4=0.04, T5=15, T6=15, KS=20, LSMAX=0.2, LSMIN=-0.05))
    annotation (Placement(transformation(origin={-156,-182}, extent={{-10,-10},{10,10}})));
  Machines.GENROU G11(P=10, Q=0.08322091085, V=1, rating=600, Tpd0=4.1, Tppd0=0.05, Tpq0=1.5,
    Tppq0=0.035, H=4.7, Xd=0.768, Xq=0.738, Xpd=0.108, Xpq=0.144706, Xpp=0.072, Xl=0.0618,
    v_ref=G11_v_ref, p_ref=G11_p_ref, open=G11_open,
    redeclare Exciters.DC4B exciter(TR=0.01, KP=200, KI=50, KD=50, TD=0.01, VRMAX=10, VRMIN=-10,
      KA=1, TA=0.02, KE=1, TE=0.785, KF=0.03, TF=1, VEMIN=-10, E1=3.9267, SE1=0.07, E2=5.2356,
      SE2=0.91, bus_fed=false, exponential_saturation=true),
    redeclare Stabilizers.IEEEST stabilizer(ICS=1, A1=0.04, A5=0.15, T1=0.15, T2=0.04, T3=0.15,
      T4=0.04, T5=15, T6=15, KS=20, LSMAX=0.2, LSMIN=-0.05))
    annotation (Placement(transformation(origin={-224,268}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.GENROU G12(P=13.5, Q=2.800564397, V=1.0156, rating=200, Tpd0=7.4, Tppd0=0.05, Tpq0=1.5,
    Tppq0=0.035, H=46.150002, Xd=0.202, Xq=0.19, Xpd=0.062, Xpq=0.084, Xpp=0.05, Xl=0.044,
    v_ref=G12_v_ref, p_ref=G12_p_ref, open=G12_open,
    redeclare Exciters.DC4B exciter(TR=0.01, KP=200, KI=50, KD=50, TD=0.01, VRMAX=10, VRMIN=-10,
      KA=1, TA=0.02, KE=1, TE=0.785, KF=0.03, TF=1, VEMIN=-10, E1=3.9267, SE1=0.07, E2=5.2356,
      SE2=0.91, bus_fed=false, exponential_saturation=true),
    redeclare Stabilizers.IEEEST stabilizer(ICS=1, A1=0.04, A5=0.15, T1=0.15, T2=0.04, T3=0.15,
      T4=0.04, T5=15, T6=15, KS=20, LSMAX=0.2, LSMIN=-0.05))
    annotation (Placement(transformation(origin={-200,436}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.GENROU G13(P=35.91, Q=8.85037676, V=1.011, rating=6000, Tpd0=5.9, Tppd0=0.05, Tpq0=1.5,
    Tppq0=0.035, H=8.266666, Xd=0.888, Xq=0.858, Xpd=0.165, Xpq=0.222, Xpp=0.12, Xl=0.09,
    v_ref=G13_v_ref, p_ref=G13_p_ref, open=G13_open)
    annotation (Placement(transformation(origin={-346,510}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.GENROU G14(P=17.85, Q=0.4748290201, V=1, rating=3000, Tpd0=4.1, Tppd0=0.05, Tpq0=1.5,
    Tppq0=0.035, H=10, Xd=0.54, Xq=0.519, Xpd=0.0855, Xpq=0.113793, Xpp=0.069, Xl=0.051,
    v_ref=G14_v_ref, p_ref=G14_p_ref, open=G14_open)
    annotation (Placement(transformation(origin={-450,-518}, extent={{-10,-10},{10,10}})));
  Machines.GENROU G15(P=10, Q=0.7672772115, V=1, rating=3000, Tpd0=4.1, Tppd0=0.05, Tpq0=1.5,
    Tppq0=0.035, H=10, Xd=0.54, Xq=0.519, Xpd=0.0855, Xpq=0.113793, Xpp=0.069, Xl=0.051,
    v_ref=G15_v_ref, p_ref=G15_p_ref, open=G15_open)
    annotation (Placement(transformation(origin={-618,-422}, extent={{-10,-10},{10,10}})));
  Machines.GENROU G16(P=33.79531677, Q=0.9364126, V=1, slack=true, rating=6000, Tpd0=7.8,
    Tppd0=0.05, Tpq0=1.5, Tppq0=0.035, H=7.5, Xd=1.068, Xq=1.002, Xpd=0.213, Xpq=0.285, Xpp=0.165,
    Xl=0.123, v_ref=G16_v_ref, p_ref=G16_p_ref, open=G16_open)
    annotation (Placement(transformation(origin={-688,-248}, extent={{-10,-10},{10,10}}, rotation=270)));

equation
  connect(line7_23.from, bus7.pin) annotation (Line(points={{554,-324},{582,-358}}));
  connect(line7_23.to, bus23.pin) annotation (Line(points={{554,-304},{516,-272}}));
  connect(line17_36.from, bus17.pin) annotation (Line(points={{-262,304},{-302,350}}));
  connect(line17_36.to, bus36.pin) annotation (Line(points={{-242,304},{-208,260}}));
  connect(line17_43.from, bus17.pin) annotation (Line(points={{-354,336},{-302,350}}));
  connect(line17_43.to, bus43.pin) annotation (Line(points={{-374,336},{-424,336}}));
  connect(line18_42.from, bus18.pin) annotation (Line(points={{-510,-234},{-536,-192}}));
  connect(line18_42.to, bus42.pin) annotation (Line(points={{-510,-254},{-488,-300}}));
  connect(line18_49.from, bus18.pin) annotation (Line(points={{-498,-162},{-536,-192}}));
  connect(line18_49.to, bus49.pin) annotation (Line(points={{-478,-162},{-446,-122}}));
  connect(line18_50.from, bus18.pin) annotation (Line(points={{-566,-140},{-536,-192}}));
  connect(line18_50.to, bus50.pin) annotation (Line(points={{-566,-120},{-594,-70}}));
  connect(line19_68.from, bus19.pin) annotation (Line(points={{456,-98},{514,-96}}));
  connect(line19_68.to, bus68.pin) annotation (Line(points={{436,-98},{392,-92}}));
  connect(line21_22.from, bus21.pin) annotation (Line(points={{540,-88},{496,-52}}));
  connect(line21_22.to, bus22.pin) annotation (Line(points={{540,-108},{570,-154}}));
  connect(line21_68.from, bus21.pin) annotation (Line(points={{444,-54},{496,-52}}));
  connect(line21_68.to, bus68.pin) annotation (Line(points={{424,-54},{392,-92}}));
  connect(line22_23.from, bus22.pin) annotation (Line(points={{560,-208},{570,-154}}));
  connect(line22_23.to, bus23.pin) annotation (Line(points={{560,-228},{516,-272}}));
  connect(line23_24.from, bus23.pin) annotation (Line(points={{468,-256},{516,-272}}));
  connect(line23_24.to, bus24.pin) annotation (Line(points={{448,-256},{424,-210}}));
  connect(line24_68.from, bus24.pin) annotation (Line(points={{396,-166},{424,-210}}));
  connect(line24_68.to, bus68.pin) annotation (Line(points={{396,-146},{392,-92}}));
  connect(line25_26.from, bus25.pin) annotation (Line(points={{150,-218},{120,-166}}));
  connect(line25_26.to, bus26.pin) annotation (Line(points={{150,-238},{124,-278}}));
  connect(line25_54.from, bus25.pin) annotation (Line(points={{116,-114},{120,-166}}));
  connect(line25_54.to, bus54.pin) annotation (Line(points={{116,-94},{98,-48}}));
  connect(line26_27.from, bus26.pin) annotation (Line(points={{110,-234},{124,-278}}));
  connect(line26_27.to, bus27.pin) annotation (Line(points={{110,-214},{120,-148}}));
  connect(line26_28.from, bus26.pin) annotation (Line(points={{170,-300},{124,-278}}));
  connect(line26_28.to, bus28.pin) annotation (Line(points={{170,-320},{190,-360}}));
  connect(line26_29.from, bus26.pin) annotation (Line(points={{96,-326},{124,-278}}));
  connect(line26_29.to, bus29.pin) annotation (Line(points={{96,-346},{98,-398}}));
  connect(line27_37.from, bus27.pin) annotation (Line(points={{176,-134},{120,-148}}));
  connect(line27_37.to, bus37.pin) annotation (Line(points={{196,-134},{250,-120}}));
  connect(line27_53.from, bus27.pin) annotation (Line(points={{58,-122},{120,-148}}));
  connect(line27_53.to, bus53.pin) annotation (Line(points={{38,-122},{-14,-76}}));
  connect(line29_28.from, bus29.pin) annotation (Line(points={{144,-402},{98,-398}}));
  connect(line29_28.to, bus28.pin) annotation (Line(points={{164,-402},{190,-360}}));
  connect(line30_31.from, bus30.pin) annotation (Line(points={{-104,26},{-68,54}}));
  connect(line30_31.to, bus31.pin) annotation (Line(points={{-104,6},{-122,-34}}));
  connect(line30_32.from, bus30.pin) annotation (Line(points={{-112,80},{-68,54}}));
  connect(line30_32.to, bus32.pin) annotation (Line(points={{-132,80},{-172,116}}));
  connect(line30_53.from, bus30.pin) annotation (Line(points={{-32,2},{-68,54}}));
  connect(line30_53.to, bus53.pin) annotation (Line(points={{-32,-18},{-14,-76}}));
  connect(line30_61.from, bus30.pin) annotation (Line(points={{-60,106},{-68,54}}));
  connect(line30_61.to, bus61.pin) annotation (Line(points={{-60,126},{-70,186}}));
  connect(line31_38.from, bus31.pin) annotation (Line(points={{-172,-30},{-122,-34}}));
  connect(line31_38.to, bus38.pin) annotation (Line(points={{-192,-30},{-240,-22}}));
  connect(line31_53.from, bus31.pin) annotation (Line(points={{-78,-64},{-122,-34}}));
  connect(line31_53.to, bus53.pin) annotation (Line(points={{-58,-64},{-14,-76}}));
  connect(line32_33.from, bus32.pin) annotation (Line(points={{-216,102},{-172,116}}));
  connect(line32_33.to, bus33.pin) annotation (Line(points={{-236,102},{-280,90}}));
  connect(line33_34.from, bus33.pin) annotation (Line(points={{-306,132},{-280,90}}));
  connect(line33_34.to, bus34.pin) annotation (Line(points={{-306,152},{-316,198}}));
  connect(line33_38.from, bus33.pin) annotation (Line(points={{-264,42},{-280,90}}));
  connect(line33_38.to, bus38.pin) annotation (Line(points={{-264,22},{-240,-22}}));
  connect(line34_36.from, bus34.pin) annotation (Line(points={{-270,230},{-316,198}}));
  connect(line34_36.to, bus36.pin) annotation (Line(points={{-250,230},{-208,260}}));
  connect(line35_45.from, bus35.pin) annotation (Line(points={{-480,180},{-436,198}}));
  connect(line35_45.to, bus45.pin) annotation (Line(points={{-500,180},{-548,182}}));
  connect(line36_61.from, bus36.pin) annotation (Line(points={{-150,224},{-208,260}}));
  connect(line36_61.to, bus61.pin) annotation (Line(points={{-130,224},{-70,186}}));
  connect(line37_52.from, bus37.pin) annotation (Line(points={{252,-80},{250,-120}}));
  connect(line37_52.to, bus52.pin) annotation (Line(points={{252,-60},{268,-16}}));
  connect(line37_68.from, bus37.pin) annotation (Line(points={{312,-114},{250,-120}}));
  connect(line37_68.to, bus68.pin) annotation (Line(points={{332,-114},{392,-92}}));
  connect(line38_46.from, bus38.pin) annotation (Line(points={{-272,-62},{-240,-22}}));
  connect(line38_46.to, bus46.pin) annotation (Line(points={{-292,-62},{-336,-80}}));
  connect(line39_44.from, bus39.pin) annotation (Line(points={{-610,310},{-634,260}}));
  connect(line39_44.to, bus44.pin) annotation (Line(points={{-590,310},{-540,296}}));
  connect(line39_45.from, bus39.pin) annotation (Line(points={{-612,208},{-634,260}}));
  connect(line39_45.to, bus45.pin) annotation (Line(points={{-592,208},{-548,182}}));
  connect(line40_41.from, bus40.pin) annotation (Line(points={{-314,-346},{-264,-340}}));
  connect(line40_41.to, bus41.pin) annotation (Line(points={{-334,-346},{-380,-364}}));
  connect(line40_48.from, bus40.pin) annotation (Line(points={{-224,-306},{-264,-340}}));
  connect(line40_48.to, bus48.pin) annotation (Line(points={{-204,-306},{-160,-280}}));
  connect(line41_42.from, bus41.pin) annotation (Line(points={{-420,-330},{-380,-364}}));
  connect(line41_42.to, bus42.pin) annotation (Line(points={{-440,-330},{-488,-300}}));
  connect(line43_44.from, bus43.pin) annotation (Line(points={{-472,324},{-424,336}}));
  connect(line43_44.to, bus44.pin) annotation (Line(points={{-492,324},{-540,296}}));
  connect(line44_45.from, bus44.pin) annotation (Line(points={{-548,248},{-540,296}}));
  connect(line44_45.to, bus45.pin) annotation (Line(points={{-548,228},{-548,182}}));
  connect(line45_51.from, bus45.pin) annotation (Line(points={{-568,130},{-548,182}}));
  connect(line45_51.to, bus51.pin) annotation (Line(points={{-568,110},{-598,62}}));
  connect(line46_49.from, bus46.pin) annotation (Line(points={{-376,-114},{-336,-80}}));
  connect(line46_49.to, bus49.pin) annotation (Line(points={{-396,-114},{-446,-122}}));
  connect(line47_48.from, bus47.pin) annotation (Line(points={{-112,-238},{-78,-198}}));
  connect(line47_48.to, bus48.pin) annotation (Line(points={{-132,-238},{-160,-280}}));
  connect(line47_53.from, bus47.pin) annotation (Line(points={{-50,-154},{-78,-198}}));
  connect(line47_53.to, bus53.pin) annotation (Line(points={{-50,-134},{-14,-76}}));
  connect(line50_51.from, bus50.pin) annotation (Line(points={{-596,-14},{-594,-70}}));
  connect(line50_51.to, bus51.pin) annotation (Line(points={{-596,6},{-598,62}}));
  connect(line52_55.from, bus52.pin) annotation (Line(points={{242,20},{268,-16}}));
  connect(line52_55.to, bus55.pin) annotation (Line(points={{222,20},{184,46}}));
  connect(line53_54.from, bus53.pin) annotation (Line(points={{24,-58},{-14,-76}}));
  connect(line53_54.to, bus54.pin) annotation (Line(points={{44,-58},{98,-48}}));
  connect(line54_55.from, bus54.pin) annotation (Line(points={{144,-8},{98,-48}}));
  connect(line54_55.to, bus55.pin) annotation (Line(points={{144,12},{184,46}}));
  connect(line55_56.from, bus55.pin) annotation (Line(points={{190,100},{184,46}}));
  connect(line55_56.to, bus56.pin) annotation (Line(points={{190,120},{218,166}}));
  connect(line56_57.from, bus56.pin) annotation (Line(points={{182,206},{218,166}}));
  connect(line56_57.to, bus57.pin) annotation (Line(points={{182,226},{146,264}}));
  connect(line56_66.from, bus56.pin) annotation (Line(points={{276,166},{218,166}}));
  connect(line56_66.to, bus66.pin) annotation (Line(points={{296,166},{350,164}}));
  connect(line57_58.from, bus57.pin) annotation (Line(points={{174,312},{146,264}}));
  connect(line57_58.to, bus58.pin) annotation (Line(points={{174,332},{188,380}}));
  connect(line57_60.from, bus57.pin) annotation (Line(points={{94,256},{146,264}}));
  connect(line57_60.to, bus60.pin) annotation (Line(points={{74,256},{26,264}}));
  connect(line58_59.from, bus58.pin) annotation (Line(points={{142,390},{188,380}}));
  connect(line58_59.to, bus59.pin) annotation (Line(points={{122,390},{70,382}}));
  connect(line58_63.from, bus58.pin) annotation (Line(points={{236,390},{188,380}}));
  connect(line58_63.to, bus63.pin) annotation (Line(points={{256,390},{304,404}}));
  connect(line59_60.from, bus59.pin) annotation (Line(points={{38,338},{70,382}}));
  connect(line59_60.to, bus60.pin) annotation (Line(points={{38,318},{26,264}}));
  connect(line60_61.from, bus60.pin) annotation (Line(points={{-12,224},{26,264}}));
  connect(line60_61.to, bus61.pin) annotation (Line(points={{-32,224},{-70,186}}));
  connect(line62_63.from, bus62.pin) annotation (Line(points={{352,368},{402,356}}));
  connect(line62_63.to, bus63.pin) annotation (Line(points={{332,368},{304,404}}));
  connect(line62_65.from, bus62.pin) annotation (Line(points={{394,312},{402,356}}));
  connect(line62_65.to, bus65.pin) annotation (Line(points={{394,292},{412,260}}));
  connect(line65_66.from, bus65.pin) annotation (Line(points={{386,222},{412,260}}));
  connect(line65_66.to, bus66.pin) annotation (Line(points={{386,202},{350,164}}));
  connect(line66_67.from, bus66.pin) annotation (Line(points={{378,116},{350,164}}));
  connect(line66_67.to, bus67.pin) annotation (Line(points={{378,96},{394,46}}));
  connect(line67_68.from, bus67.pin) annotation (Line(points={{384,-10},{394,46}}));
  connect(line67_68.to, bus68.pin) annotation (Line(points={{384,-30},{392,-92}}));
  connect(transformer1_54.from, bus1.pin) annotation (Line(points={{76,6},{48,38}}));
  connect(transformer1_54.to, bus54.pin) annotation (Line(points={{76,-14},{98,-48}}));
  connect(transformer2_58.from, bus2.pin) annotation (Line(points={{186,448},{186,496}}));
  connect(transformer2_58.to, bus58.pin) annotation (Line(points={{186,428},{188,380}}));
  connect(transformer3_62.from, bus3.pin) annotation (Line(points={{464,388},{500,422}}));
  connect(transformer3_62.to, bus62.pin) annotation (Line(points={{444,388},{402,356}}));
  connect(transformer4_19.from, bus4.pin) annotation (Line(points={{548,-30},{588,0}}));
  connect(transformer4_19.to, bus19.pin) annotation (Line(points={{548,-50},{514,-96}}));
  connect(transformer5_20.from, bus5.pin) annotation (Line(points={{660,-206},{700,-234}}));
  connect(transformer5_20.to, bus20.pin) annotation (Line(points={{660,-186},{628,-148}}));
  connect(transformer6_22.from, bus6.pin) annotation (Line(points={{640,-144},{690,-130}}));
  connect(transformer6_22.to, bus22.pin) annotation (Line(points={{620,-144},{570,-154}}));
  connect(transformer8_25.from, bus8.pin) annotation (Line(points={{68,-200},{46,-246}}));
  connect(transformer8_25.to, bus25.pin) annotation (Line(points={{68,-180},{120,-166}}));
  connect(transformer9_29.from, bus9.pin) annotation (Line(points={{96,-466},{102,-510}}));
  connect(transformer9_29.to, bus29.pin) annotation (Line(points={{96,-446},{98,-398}}));
  connect(transformer10_31.from, bus10.pin) annotation (Line(points={{-138,-94},{-140,-136}}));
  connect(transformer10_31.to, bus31.pin) annotation (Line(points={{-138,-74},{-122,-34}}));
  connect(transformer11_32.from, bus11.pin) annotation (Line(points={{-174,184},{-194,224}}));
  connect(transformer11_32.to, bus32.pin) annotation (Line(points={{-174,164},{-172,116}}));
  connect(transformer12_36.from, bus12.pin) annotation (Line(points={{-188,336},{-186,384}}));
  connect(transformer12_36.to, bus36.pin) annotation (Line(points={{-188,316},{-208,260}}));
  connect(transformer13_17.from, bus13.pin) annotation (Line(points={{-314,416},{-326,460}}));
  connect(transformer13_17.to, bus17.pin) annotation (Line(points={{-314,396},{-302,350}}));
  connect(transformer14_41.from, bus14.pin) annotation (Line(points={{-412,-428},{-432,-470}}));
  connect(transformer14_41.to, bus41.pin) annotation (Line(points={{-412,-408},{-380,-364}}));
  connect(transformer15_42.from, bus15.pin) annotation (Line(points={{-552,-344},{-580,-384}}));
  connect(transformer15_42.to, bus42.pin) annotation (Line(points={{-532,-344},{-488,-300}}));
  connect(transformer16_18.from, bus16.pin) annotation (Line(points={{-598,-214},{-638,-234}}));
  connect(transformer16_18.to, bus18.pin) annotation (Line(points={{-578,-214},{-536,-192}}));
  connect(transformer20_19.from, bus20.pin) annotation (Line(points={{578,-130},{628,-148}}));
  connect(transformer20_19.to, bus19.pin) annotation (Line(points={{558,-130},{514,-96}}));
  connect(transformer34_35.from, bus34.pin) annotation (Line(points={{-370,210},{-316,198}}));
  connect(transformer34_35.to, bus35.pin) annotation (Line(points={{-390,210},{-436,198}}));
  connect(transformer63_64.from, bus63.pin) annotation (Line(points={{344,426},{304,404}}));
  connect(transformer63_64.to, bus64.pin) annotation (Line(points={{364,426},{410,390}}));
  connect(transformer65_64.from, bus65.pin) annotation (Line(points={{434,304},{412,260}}));
  connect(transformer65_64.to, bus64.pin) annotation (Line(points={{434,324},{410,390}}));
  connect(load17.pin, bus17.pin) annotation (Line(points={{-264,378},{-302,350}}));
  connect(load18.pin, bus18.pin) annotation (Line(points={{-566,-168},{-536,-192}}));
  connect(load20.pin, bus20.pin) annotation (Line(points={{660,-108},{628,-148}}));
  connect(load21.pin, bus21.pin) annotation (Line(points={{522,-14},{496,-52}}));
  connect(load23.pin, bus23.pin) annotation (Line(points={{486,-316},{516,-272}}));
  connect(load24.pin, bus24.pin) annotation (Line(points={{458,-186},{424,-210}}));
  connect(load25.pin, bus25.pin) annotation (Line(points={{164,-168},{120,-166}}));
  connect(load26.pin, bus26.pin) annotation (Line(points={{78,-290},{124,-278}}));
  connect(load27.pin, bus27.pin) annotation (Line(points={{98,-166},{120,-148}}));
  connect(load28.pin, bus28.pin) annotation (Line(points={{222,-392},{190,-360}}));
  connect(load29.pin, bus29.pin) annotation (Line(points={{54,-408},{98,-398}}));
  connect(load33.pin, bus33.pin) annotation (Line(points={{-324,74},{-280,90}}));
  connect(load36.pin, bus36.pin) annotation (Line(points={{-182,280},{-208,260}}));
  connect(load39.pin, bus39.pin) annotation (Line(points={{-678,270},{-634,260}}));
  connect(load40.pin, bus40.pin) annotation (Line(points={{-240,-386},{-264,-340}}));
  connect(load41.pin, bus41.pin) annotation (Line(points={{-360,-402},{-380,-364}}));
  connect(load42.pin, bus42.pin) annotation (Line(points={{-506,-332},{-488,-300}}));
  connect(load44.pin, bus44.pin) annotation (Line(points={{-556,340},{-540,296}}));
  connect(load45.pin, bus45.pin) annotation (Line(points={{-584,162},{-548,182}}));
  connect(load46.pin, bus46.pin) annotation (Line(points={{-368,-46},{-336,-80}}));
  connect(load47.pin, bus47.pin) annotation (Line(points={{-38,-230},{-78,-198}}));
  connect(load48.pin, bus48.pin) annotation (Line(points={{-134,-320},{-160,-280}}));
  connect(load49.pin, bus49.pin) annotation (Line(points={{-478,-86},{-446,-122}}));
  connect(load50.pin, bus50.pin) annotation (Line(points={{-644,-72},{-594,-70}}));
  connect(load51.pin, bus51.pin) annotation (Line(points={{-648,68},{-598,62}}));
  connect(load52.pin, bus52.pin) annotation (Line(points={{310,2},{268,-16}}));
  connect(load53.pin, bus53.pin) annotation (Line(points={{-16,-104},{-14,-76}}));
  connect(load55.pin, bus55.pin) annotation (Line(points={{208,70},{184,46}}));
  connect(load56.pin, bus56.pin) annotation (Line(points={{248,190},{218,166}}));
  connect(load59.pin, bus59.pin) annotation (Line(points={{44,422},{70,382}}));
  connect(load60.pin, bus60.pin) annotation (Line(points={{-8,292},{26,264}}));
  connect(load61.pin, bus61.pin) annotation (Line(points={{-94,186},{-70,186}}));
  connect(load64.pin, bus64.pin) annotation (Line(points={{448,420},{410,390}}));
  connect(load67.pin, bus67.pin) annotation (Line(points={{438,64},{394,46}}));
  connect(load68.pin, bus68.pin) annotation (Line(points={{370,-80},{392,-92}}));
  connect(G1.pin, bus1.pin) annotation (Line(points={{48,78},{48,38}}));
  connect(G2.pin, bus2.pin) annotation (Line(points={{194,538},{186,496}}));
  connect(G3.pin, bus3.pin) annotation (Line(points={{538,450},{500,422}}));
  connect(G4.pin, bus4.pin) annotation (Line(points={{626,22},{588,0}}));
  connect(G5.pin, bus5.pin) annotation (Line(points={{736,-258},{700,-234}}));
  connect(G6.pin, bus6.pin) annotation (Line(points={{734,-118},{690,-130}}));
  connect(G7.pin, bus7.pin) annotation (Line(points={{616,-390},{582,-358}}));
  connect(G8.pin, bus8.pin) annotation (Line(points={{44,-292},{46,-246}}));
  connect(G9.pin, bus9.pin) annotation (Line(points={{112,-552},{102,-510}}));
  connect(G10.pin, bus10.pin) annotation (Line(points={{-156,-172},{-140,-136}}));
  connect(G11.pin, bus11.pin) annotation (Line(points={{-224,258},{-194,224}}));
  connect(G12.pin, bus12.pin) annotation (Line(points={{-200,426},{-186,384}}));
  connect(G13.pin, bus13.pin) annotation (Line(points={{-346,500},{-326,460}}));
  connect(G14.pin, bus14.pin) annotation (Line(points={{-450,-508},{-432,-470}}));
  connect(G15.pin, bus15.pin) annotation (Line(points={{-618,-412},{-580,-384}}));
  connect(G16.pin, bus16.pin) annotation (Line(points={{-678,-248},{-638,-234}}));

  annotation (
    Diagram(coordinateSystem(extent={{-786,-786},{786,786}})),
    Documentation(info="<html>
<p>The New England and New York systems (NETS and NYPS) with three neighbouring areas, which have
four inter-area modes. All 16 machines are <code>GENROU</code>. G1 to G12 have exciters and the
stabilizer <code>IEEEST</code>. G13 to G16 stand for whole areas, and have a constant field voltage.
There are no governors, and loads are constant impedances.</p>
<p>G9 has the report's static exciter, whose lag is on the measured voltage only. The
<code>DC4B</code> exciters are the report's too: their saturation is exponential, and the terminal
voltage does not scale their regulators.</p>
<p>Source: the benchmark of A. K. Singh and B. C. Pal (IEEE PES Task Force report, 2013), after Pal,
Chaudhuri, Rogers and Chow. The numbers are those of Battelle's PSS/E version, with T''d0 = 0.05 s
from the Power System Toolbox.</p>
</html>"));
end IEEE68;
