within GridHarness.Networks;
model Nordic44 "The Nordic system, as in the probing study: 61 machines, 44 buses"
  input Units.PerUnit probe "Reactive power into bus 5610";
  input Units.PerUnit noise "Reactive power into bus 7020";
  output Real angle_difference(unit="deg") = 90/asin(1.0)*atan2(
    bus5601.pin.vi*bus7010.pin.vr - bus5601.pin.vr*bus7010.pin.vi,
    bus5601.pin.vr*bus7010.pin.vr + bus5601.pin.vi*bus7010.pin.vi) "Phase of bus 5601 minus that of bus 7010";
  inner System system(frequency=50, base=1000, turbine_power=true)
    annotation (Placement(transformation(origin={-662,662}, extent={{-10,-10},{10,10}})));

  // 1 applies a three-phase fault.
  input Units.PerUnit bus3000_fault, bus3020_fault, bus3100_fault, bus3115_fault, bus3200_fault,
    bus3244_fault, bus3245_fault, bus3249_fault, bus3300_fault, bus3359_fault, bus3360_fault,
    bus3701_fault, bus5100_fault, bus5101_fault, bus5102_fault, bus5103_fault, bus5300_fault,
    bus5301_fault, bus5304_fault, bus5305_fault, bus5400_fault, bus5401_fault, bus5402_fault,
    bus5500_fault, bus5501_fault, bus5600_fault, bus5601_fault, bus5602_fault, bus5603_fault,
    bus5610_fault, bus5620_fault, bus6000_fault, bus6001_fault, bus6100_fault, bus6500_fault,
    bus6700_fault, bus6701_fault, bus7000_fault, bus7010_fault, bus7020_fault, bus7100_fault,
    bus8500_fault, bus8600_fault, bus8700_fault;

  // 1 opens a branch.
  input Units.PerUnit line3000_3115_open, line3000_3245_1_open, line3000_3245_2_open,
    line3020_3000_open, line3100_3115_open, line3100_3359_1_open, line3100_3359_2_open,
    line3100_3249_open, line3115_6701_open, line3115_3245_open, line3200_3100_1_open,
    line3200_3100_2_open, line3200_3100_3_open, line3200_3359_open, line3249_3115_open,
    line3249_7100_open, line3300_3000_1_open, line3300_3000_2_open, line3300_3200_open,
    line5100_6500_open, line5101_3359_1_open, line5101_3359_2_open, line5102_5101_open,
    line5102_5103_open, line5103_5101_open, line5300_6100_open, line5301_5304_open,
    line5301_6001_open, line5304_5103_1_open, line5304_5103_2_open, line5304_5102_open,
    line5305_5304_1_open, line5305_5304_2_open, line5305_5301_open, line5400_5500_open,
    line5401_5501_open, line5402_6001_open, line5500_5100_open, line5501_5101_open,
    line5600_5620_open, line5601_5600_open, line5602_5401_open, line5603_5600_open,
    line5603_5610_open, line5603_5500_open, line6000_5400_open, line6000_5600_open,
    line6001_5102_open, line6001_5401_open, line6100_6000_open, line6500_3244_open,
    line6500_6700_1_open, line6500_6700_2_open, line6700_3701_open, line7010_7000_open,
    line7020_7000_open, line7100_7000_1_open, line7100_7000_2_open, line7100_7000_3_open,
    line7100_3115_open, line8500_3300_1_open, line8500_3300_2_open, line8500_3200_open,
    line8500_3359_1_open, line8500_3359_2_open, line8600_8500_open, line8700_8500_open,
    transformer3244_3245_open, transformer3359_3360_open, transformer3701_3249_open,
    transformer5101_5100_open, transformer5300_5301_open, transformer5400_5401_open,
    transformer5400_5402_open, transformer5500_5501_open, transformer5601_6001_open,
    transformer5603_5602_open, transformer6000_6001_open, transformer6700_6701_open;

  // Relative change of a load.
  input Units.PerUnit load3000_1_noise, load3000_2_noise, load3000_3_noise, load3020_noise,
    load3100_noise, load3115_noise, load3249_noise, load3300_1_noise, load3300_2_noise,
    load3359_1_noise, load3359_2_noise, load3359_3_noise, load3359_4_noise, load3360_noise,
    load5100_noise, load5300_noise, load5400_noise, load5500_1_noise, load5500_2_noise,
    load5600_1_noise, load5600_2_noise, load5610_noise, load5620_noise, load6100_1_noise,
    load6100_2_noise, load6500_1_noise, load6500_2_noise, load6500_3_noise, load6700_noise,
    load7000_1_noise, load7000_2_noise, load7000_3_noise, load7000_4_noise, load7000_5_noise,
    load7010_noise, load7020_noise, load7100_1_noise, load7100_2_noise, load8500_1_noise,
    load8500_2_noise, load8500_3_noise, load8600_noise, load8700_noise;

  // Change of a voltage set-point.
  input Units.PerUnit G3000_1_v_ref, G3000_2_v_ref, G3000_3_v_ref, G3115_1_v_ref, G3115_2_v_ref,
    G3115_3_v_ref, G3245_v_ref, G3249_1_v_ref, G3249_2_v_ref, G3249_3_v_ref, G3249_4_v_ref,
    G3249_5_v_ref, G3249_6_v_ref, G3249_7_v_ref, G3300_1_v_ref, G3300_2_v_ref, G3300_3_v_ref,
    G3359_1_v_ref, G3359_2_v_ref, G3359_3_v_ref, G3359_4_v_ref, G3359_5_v_ref, G3359_6_v_ref,
    G5100_v_ref, G5300_1_v_ref, G5300_2_v_ref, G5400_1_v_ref, G5400_2_v_ref, G5500_v_ref,
    G5600_1_v_ref, G5600_2_v_ref, G6000_v_ref, G6100_1_v_ref, G6100_2_v_ref, G6100_3_v_ref,
    G6100_4_v_ref, G6100_5_v_ref, G6500_1_v_ref, G6500_2_v_ref, G6500_3_v_ref, G6500_4_v_ref,
    G6700_1_v_ref, G6700_2_v_ref, G7000_1_v_ref, G7000_2_v_ref, G7000_3_v_ref, G7000_4_v_ref,
    G7000_5_v_ref, G7000_6_v_ref, G7000_7_v_ref, G7000_8_v_ref, G7000_9_v_ref, G7100_1_v_ref,
    G7100_2_v_ref, G7100_3_v_ref, G8500_1_v_ref, G8500_2_v_ref, G8500_3_v_ref, G8500_4_v_ref,
    G8500_5_v_ref, G8500_6_v_ref;

  // Change of an active power set-point.
  input Units.PerUnit G3000_1_p_ref, G3000_2_p_ref, G3000_3_p_ref, G3115_1_p_ref, G3115_2_p_ref,
    G3115_3_p_ref, G3245_p_ref, G3249_1_p_ref, G3249_2_p_ref, G3249_3_p_ref, G3249_4_p_ref,
    G3249_5_p_ref, G3249_6_p_ref, G3249_7_p_ref, G3300_1_p_ref, G3300_2_p_ref, G3300_3_p_ref,
    G3359_1_p_ref, G3359_2_p_ref, G3359_3_p_ref, G3359_4_p_ref, G3359_5_p_ref, G3359_6_p_ref,
    G5100_p_ref, G5300_1_p_ref, G5300_2_p_ref, G5400_1_p_ref, G5400_2_p_ref, G5500_p_ref,
    G5600_1_p_ref, G5600_2_p_ref, G6000_p_ref, G6100_1_p_ref, G6100_2_p_ref, G6100_3_p_ref,
    G6100_4_p_ref, G6100_5_p_ref, G6500_1_p_ref, G6500_2_p_ref, G6500_3_p_ref, G6500_4_p_ref,
    G6700_1_p_ref, G6700_2_p_ref, G7000_1_p_ref, G7000_2_p_ref, G7000_3_p_ref, G7000_4_p_ref,
    G7000_5_p_ref, G7000_6_p_ref, G7000_7_p_ref, G7000_8_p_ref, G7000_9_p_ref, G7100_1_p_ref,
    G7100_2_p_ref, G7100_3_p_ref, G8500_1_p_ref, G8500_2_p_ref, G8500_3_p_ref, G8500_4_p_ref,
    G8500_5_p_ref, G8500_6_p_ref;

  // 1 opens the breaker of a unit or a load.
  input Units.PerUnit load3000_1_open, load3000_2_open, load3000_3_open, load3020_open,
    load3100_open, load3115_open, load3249_open, load3300_1_open, load3300_2_open, load3359_1_open,
    load3359_2_open, load3359_3_open, load3359_4_open, load3360_open, load5100_open, load5300_open,
    load5400_open, load5500_1_open, load5500_2_open, load5600_1_open, load5600_2_open,
    load5610_open, load5620_open, load6100_1_open, load6100_2_open, load6500_1_open,
    load6500_2_open, load6500_3_open, load6700_open, load7000_1_open, load7000_2_open,
    load7000_3_open, load7000_4_open, load7000_5_open, load7010_open, load7020_open,
    load7100_1_open, load7100_2_open, load8500_1_open, load8500_2_open, load8500_3_open,
    load8600_open, load8700_open, G3000_1_open, G3000_2_open, G3000_3_open, G3115_1_open,
    G3115_2_open, G3115_3_open, G3245_open, G3249_1_open, G3249_2_open, G3249_3_open, G3249_4_open,
    G3249_5_open, G3249_6_open, G3249_7_open, G3300_1_open, G3300_2_open, G3300_3_open,
    G3359_1_open, G3359_2_open, G3359_3_open, G3359_4_open, G3359_5_open, G3359_6_open, G5100_open,
    G5300_1_open, G5300_2_open, G5400_1_open, G5400_2_open, G5500_open, G5600_1_open, G5600_2_open,
    G6000_open, G6100_1_open, G6100_2_open, G6100_3_open, G6100_4_open, G6100_5_open, G6500_1_open,
    G6500_2_open, G6500_3_open, G6500_4_open, G6700_1_open, G6700_2_open, G7000_1_open,
    G7000_2_open, G7000_3_open, G7000_4_open, G7000_5_open, G7000_6_open, G7000_7_open,
    G7000_8_open, G7000_9_open, G7100_1_open, G7100_2_open, G7100_3_open, G8500_1_open,
    G8500_2_open, G8500_3_open, G8500_4_open, G8500_5_open, G8500_6_open;

  Grid.Bus bus3000(V=1, angle=0.019484, fault=bus3000_fault) "420 kV"
    annotation (Placement(transformation(origin={316,86}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus3020(V=0.993737, angle=0.008142, fault=bus3020_fault) "420 kV"
    annotation (Placement(transformation(origin={426,140}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus3100(V=1.017992, angle=0.249626, fault=bus3100_fault) "420 kV"
    annotation (Placement(transformation(origin={136,20}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus3115(V=1, angle=0.550585, fault=bus3115_fault) "420 kV"
    annotation (Placement(transformation(origin={250,-14}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus3200(V=1.013104, angle=0.133265, fault=bus3200_fault) "420 kV"
    annotation (Placement(transformation(origin={146,124}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus3244(V=1.002142, angle=0.174021, fault=bus3244_fault) "300 kV"
    annotation (Placement(transformation(origin={116,-102}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus3245(V=1, angle=0.157753, fault=bus3245_fault) "420 kV"
    annotation (Placement(transformation(origin={266,-42}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus3249(V=1, angle=0.746551, fault=bus3249_fault) "420 kV"
    annotation (Placement(transformation(origin={206,-104}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus3300(V=1, angle=0, fault=bus3300_fault) "420 kV"
    annotation (Placement(transformation(origin={236,196}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus3359(V=1, angle=0.203789, fault=bus3359_fault) "420 kV"
    annotation (Placement(transformation(origin={32,112}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus3360(V=0.99379, angle=0.200579, fault=bus3360_fault) "135 kV"
    annotation (Placement(transformation(origin={-12,230}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus3701(V=1.005135, angle=0.718583, fault=bus3701_fault) "300 kV"
    annotation (Placement(transformation(origin={192,-236}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus5100(V=1, angle=0.46199, fault=bus5100_fault) "300 kV"
    annotation (Placement(transformation(origin={-106,-98}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus5101(V=0.990218, angle=0.457064, fault=bus5101_fault) "420 kV"
    annotation (Placement(transformation(origin={-98,54}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus5102(V=0.992182, angle=0.568587, fault=bus5102_fault) "420 kV"
    annotation (Placement(transformation(origin={-214,104}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus5103(V=0.989711, angle=0.584267, fault=bus5103_fault) "420 kV"
    annotation (Placement(transformation(origin={-148,170}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus5300(V=1, angle=1.003398, fault=bus5300_fault) "300 kV"
    annotation (Placement(transformation(origin={-486,202}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus5301(V=0.992338, angle=0.853274, fault=bus5301_fault) "420 kV"
    annotation (Placement(transformation(origin={-368,200}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus5304(V=0.989272, angle=0.711227, fault=bus5304_fault) "420 kV"
    annotation (Placement(transformation(origin={-244,232}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus5305(V=0.998036, angle=0.728782, fault=bus5305_fault) "420 kV"
    annotation (Placement(transformation(origin={-314,298}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus5400(V=1.007, angle=0.705298, fault=bus5400_fault) "300 kV"
    annotation (Placement(transformation(origin={-334,-114}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus5401(V=0.99944, angle=0.638462, fault=bus5401_fault) "420 kV"
    annotation (Placement(transformation(origin={-272,-18}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus5402(V=1.003601, angle=0.707533, fault=bus5402_fault) "420 kV"
    annotation (Placement(transformation(origin={-326,-14}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus5500(V=1.004, angle=0.44015, fault=bus5500_fault) "300 kV"
    annotation (Placement(transformation(origin={-224,-164}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus5501(V=1.007397, angle=0.450867, fault=bus5501_fault) "420 kV"
    annotation (Placement(transformation(origin={-174,-48}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus5600(V=1.01, angle=0.581483, fault=bus5600_fault) "300 kV"
    annotation (Placement(transformation(origin={-472,-120}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus5601(V=1.006895, angle=0.706317, fault=bus5601_fault) "300 kV"
    annotation (Placement(transformation(origin={-442,14}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus5602(V=0.992288, angle=0.493273, fault=bus5602_fault) "420 kV"
    annotation (Placement(transformation(origin={-350,-88}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus5603(V=0.93541, angle=0.47593, fault=bus5603_fault) "300 kV"
    annotation (Placement(transformation(origin={-354,-200}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus5610(V=0.931453, angle=0.46459, fault=bus5610_fault) "300 kV"
    annotation (Placement(transformation(origin={-390,-316}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus5620(V=1.008238, angle=0.574324, fault=bus5620_fault) "300 kV"
    annotation (Placement(transformation(origin={-534,-226}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus6000(V=1.005, angle=0.721541, fault=bus6000_fault) "300 kV"
    annotation (Placement(transformation(origin={-422,-14}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus6001(V=1.001385, angle=0.709133, fault=bus6001_fault) "420 kV"
    annotation (Placement(transformation(origin={-342,82}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus6100(V=1, angle=1.199501, fault=bus6100_fault) "300 kV"
    annotation (Placement(transformation(origin={-532,74}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus6500(V=1, angle=0.334302, fault=bus6500_fault) "300 kV"
    annotation (Placement(transformation(origin={-6,-180}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus6700(V=1.02, angle=0.607309, fault=bus6700_fault) "300 kV"
    annotation (Placement(transformation(origin={86,-246}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus6701(V=1.007554, angle=0.604415, fault=bus6701_fault) "420 kV"
    annotation (Placement(transformation(origin={152,-126}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus7000(V=1, angle=0.650795, fault=bus7000_fault) "420 kV"
    annotation (Placement(transformation(origin={470,-142}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus7010(V=0.993888, angle=0.663021, fault=bus7010_fault) "420 kV"
    annotation (Placement(transformation(origin={514,-270}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus7020(V=1.000038, angle=0.648926, fault=bus7020_fault) "420 kV"
    annotation (Placement(transformation(origin={598,-134}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus7100(V=1, angle=0.644922, fault=bus7100_fault) "420 kV"
    annotation (Placement(transformation(origin={340,-106}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus8500(V=1.02, angle=-0.053211, fault=bus8500_fault) "420 kV"
    annotation (Placement(transformation(origin={102,224}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus8600(V=1.019883, angle=-0.059267, fault=bus8600_fault) "420 kV"
    annotation (Placement(transformation(origin={58,354}, extent={{-10,-10},{10,10}})));
  Grid.Bus bus8700(V=1.02, angle=-0.053211, fault=bus8700_fault) "420 kV"
    annotation (Placement(transformation(origin={146,354}, extent={{-10,-10},{10,10}})));

  Grid.Line line3000_3115(R=0.075, X=0.9, B=0.5, open=line3000_3115_open)
    annotation (Placement(transformation(origin={280,46}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line3000_3245_1(R=0.008, X=0.12, B=0.05, open=line3000_3245_1_open)
    annotation (Placement(transformation(origin={296,34}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line3000_3245_2(R=0.018, X=0.2, B=0.05, open=line3000_3245_2_open)
    annotation (Placement(transformation(origin={312,26}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line3020_3000(X=0.01, open=line3020_3000_open)
    annotation (Placement(transformation(origin={380,108}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line3100_3115(R=0.03, X=0.4, B=0.11, open=line3100_3115_open)
    annotation (Placement(transformation(origin={188,12}, extent={{-10,-10},{10,10}})));
  Grid.Line line3100_3359_1(R=0.08, X=0.5, B=0.25, open=line3100_3359_1_open)
    annotation (Placement(transformation(origin={76,48}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line3100_3359_2(R=0.04, X=0.23, B=0.24, open=line3100_3359_2_open)
    annotation (Placement(transformation(origin={82,58}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line3100_3249(R=0.03, X=0.43, B=0.16, open=line3100_3249_open)
    annotation (Placement(transformation(origin={156,-48}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line3115_6701(R=0.04, X=0.4, B=0.1, open=line3115_6701_open)
    annotation (Placement(transformation(origin={198,-52}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line3115_3245(R=0.045, X=0.5, B=0.14, open=line3115_3245_open)
    annotation (Placement(transformation(origin={240,-36}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line3200_3100_1(R=0.04, X=0.24, B=0.2, open=line3200_3100_1_open)
    annotation (Placement(transformation(origin={142,66}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line3200_3100_2(R=0.04, X=0.24, B=0.2, open=line3200_3100_2_open)
    annotation (Placement(transformation(origin={160,72}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line3200_3100_3(R=0.04, X=0.24, B=0.2, open=line3200_3100_3_open)
    annotation (Placement(transformation(origin={176,76}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line3200_3359(R=0.01, X=0.2, B=0.07, open=line3200_3359_open)
    annotation (Placement(transformation(origin={86,114}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line3249_3115(R=0.015, X=0.2, B=0.08, open=line3249_3115_open)
    annotation (Placement(transformation(origin={230,-64}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line3249_7100(R=0.02, X=0.075, B=0.078, open=line3249_7100_open)
    annotation (Placement(transformation(origin={276,-116}, extent={{-10,-10},{10,10}})));
  Grid.Line line3300_3000_1(R=0.006, X=0.08, B=0.03, open=line3300_3000_1_open)
    annotation (Placement(transformation(origin={282,150}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line3300_3000_2(R=0.009, X=0.1, B=0.025, open=line3300_3000_2_open)
    annotation (Placement(transformation(origin={272,142}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line3300_3200(R=0.02, X=0.2, B=0.06, open=line3300_3200_open)
    annotation (Placement(transformation(origin={198,156}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line5100_6500(R=0.08, X=0.9, B=0.06, open=line5100_6500_open)
    annotation (Placement(transformation(origin={-56,-130}, extent={{-10,-10},{10,10}})));
  Grid.Line line5101_3359_1(R=0.02, X=0.22, B=0.06, open=line5101_3359_1_open)
    annotation (Placement(transformation(origin={-36,70}, extent={{-10,-10},{10,10}})));
  Grid.Line line5101_3359_2(R=0.016, X=0.26, B=0.09, open=line5101_3359_2_open)
    annotation (Placement(transformation(origin={-42,82}, extent={{-10,-10},{10,10}})));
  Grid.Line line5102_5101(R=0.008, X=0.1, B=0.09, open=line5102_5101_open)
    annotation (Placement(transformation(origin={-158,74}, extent={{-10,-10},{10,10}})));
  Grid.Line line5102_5103(R=0.004, X=0.07, B=0.03, open=line5102_5103_open)
    annotation (Placement(transformation(origin={-186,144}, extent={{-10,-10},{10,10}})));
  Grid.Line line5103_5101(R=0.01, X=0.14, B=0.04, open=line5103_5101_open)
    annotation (Placement(transformation(origin={-126,112}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line5300_6100(R=0.021, X=0.22, B=0.01, open=line5300_6100_open)
    annotation (Placement(transformation(origin={-510,142}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line5301_5304(R=0.01, X=0.2, B=0.06, open=line5301_5304_open)
    annotation (Placement(transformation(origin={-310,218}, extent={{-10,-10},{10,10}})));
  Grid.Line line5301_6001(R=0.013, X=0.2, B=0.05, open=line5301_6001_open)
    annotation (Placement(transformation(origin={-358,142}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line5304_5103_1(R=0.013, X=0.2, B=0.06, open=line5304_5103_1_open)
    annotation (Placement(transformation(origin={-176,228}, extent={{-10,-10},{10,10}})));
  Grid.Line line5304_5103_2(R=0.02, X=0.25, B=0.07, open=line5304_5103_2_open)
    annotation (Placement(transformation(origin={-188,216}, extent={{-10,-10},{10,10}})));
  Grid.Line line5304_5102(R=0.017, X=0.24, B=0.07, open=line5304_5102_open)
    annotation (Placement(transformation(origin={-234,178}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line5305_5304_1(R=0.01, X=0.15, B=0.05, open=line5305_5304_1_open)
    annotation (Placement(transformation(origin={-256,292}, extent={{-10,-10},{10,10}})));
  Grid.Line line5305_5304_2(R=0.013, X=0.017, B=0.04, open=line5305_5304_2_open)
    annotation (Placement(transformation(origin={-274,270}, extent={{-10,-10},{10,10}})));
  Grid.Line line5305_5301(R=0.007, X=0.12, B=0.031, open=line5305_5301_open)
    annotation (Placement(transformation(origin={-360,262}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line5400_5500(R=0.009, X=0.94, B=0.05, open=line5400_5500_open)
    annotation (Placement(transformation(origin={-272,-138}, extent={{-10,-10},{10,10}})));
  Grid.Line line5401_5501(R=0.0175, X=0.27, B=0.08, open=line5401_5501_open)
    annotation (Placement(transformation(origin={-220,-24}, extent={{-10,-10},{10,10}})));
  Grid.Line line5402_6001(R=0.0007, X=0.01, B=0.003, open=line5402_6001_open)
    annotation (Placement(transformation(origin={-336,46}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line5500_5100(R=0.027, X=0.26, B=0.044, open=line5500_5100_open)
    annotation (Placement(transformation(origin={-168,-136}, extent={{-10,-10},{10,10}})));
  Grid.Line line5501_5101(R=0.01, X=0.15, B=0.55, open=line5501_5101_open)
    annotation (Placement(transformation(origin={-134,6}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line5600_5620(X=0.01, open=line5600_5620_open)
    annotation (Placement(transformation(origin={-498,-182}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line5601_5600(R=0.03, X=0.34, B=0.02, open=line5601_5600_open)
    annotation (Placement(transformation(origin={-466,-56}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line5602_5401(R=0.016, X=0.255, B=0.09, open=line5602_5401_open)
    annotation (Placement(transformation(origin={-314,-42}, extent={{-10,-10},{10,10}})));
  Grid.Line line5603_5600(R=0.02, X=0.22, B=0.02, open=line5603_5600_open)
    annotation (Placement(transformation(origin={-416,-166}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line5603_5610(X=0.01, open=line5603_5610_open)
    annotation (Placement(transformation(origin={-380,-260}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line5603_5500(R=0.05, X=0.6, B=0.05, open=line5603_5500_open)
    annotation (Placement(transformation(origin={-278,-196}, extent={{-10,-10},{10,10}})));
  Grid.Line line6000_5400(R=0.033, X=0.36, B=0.025, open=line6000_5400_open)
    annotation (Placement(transformation(origin={-384,-60}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line6000_5600(R=0.02, X=0.2, B=0.07, open=line6000_5600_open)
    annotation (Placement(transformation(origin={-450,-68}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line6001_5102(R=0.03, X=0.46, B=0.13, open=line6001_5102_open)
    annotation (Placement(transformation(origin={-282,94}, extent={{-10,-10},{10,10}})));
  Grid.Line line6001_5401(R=0.0064, X=0.1, B=0.028, open=line6001_5401_open)
    annotation (Placement(transformation(origin={-306,38}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line6100_6000(R=0.034, X=0.42, B=0.03, open=line6100_6000_open)
    annotation (Placement(transformation(origin={-478,30}, extent={{-10,-10},{10,10}})));
  Grid.Line line6500_3244(R=0.01, X=0.2, B=0.06, open=line6500_3244_open)
    annotation (Placement(transformation(origin={52,-132}, extent={{-10,-10},{10,10}})));
  Grid.Line line6500_6700_1(R=0.17, X=1.8, B=0.1, open=line6500_6700_1_open)
    annotation (Placement(transformation(origin={34,-224}, extent={{-10,-10},{10,10}})));
  Grid.Line line6500_6700_2(R=0.1, X=1.3, B=0.12, open=line6500_6700_2_open)
    annotation (Placement(transformation(origin={46,-204}, extent={{-10,-10},{10,10}})));
  Grid.Line line6700_3701(R=0.25, X=2, B=0.03, open=line6700_3701_open)
    annotation (Placement(transformation(origin={140,-258}, extent={{-10,-10},{10,10}})));
  Grid.Line line7010_7000(X=0.01, open=line7010_7000_open)
    annotation (Placement(transformation(origin={498,-214}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line7020_7000(X=0.01, open=line7020_7000_open)
    annotation (Placement(transformation(origin={542,-138}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Line line7100_7000_1(R=0.04, X=0.12, B=0.13, open=line7100_7000_1_open)
    annotation (Placement(transformation(origin={400,-136}, extent={{-10,-10},{10,10}})));
  Grid.Line line7100_7000_2(R=0.04, X=0.12, B=0.13, open=line7100_7000_2_open)
    annotation (Placement(transformation(origin={408,-112}, extent={{-10,-10},{10,10}})));
  Grid.Line line7100_7000_3(R=0.04, X=0.14, B=0.13, open=line7100_7000_3_open)
    annotation (Placement(transformation(origin={404,-124}, extent={{-10,-10},{10,10}})));
  Grid.Line line7100_3115(R=0.04, X=0.13, B=0.13, open=line7100_3115_open)
    annotation (Placement(transformation(origin={308,-52}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Line line8500_3300_1(R=0.02, X=0.23, B=0.06, open=line8500_3300_1_open)
    annotation (Placement(transformation(origin={172,208}, extent={{-10,-10},{10,10}})));
  Grid.Line line8500_3300_2(R=0.012, X=0.27, B=0.1, open=line8500_3300_2_open)
    annotation (Placement(transformation(origin={176,220}, extent={{-10,-10},{10,10}})));
  Grid.Line line8500_3200(R=0.01, X=0.17, B=0.06, open=line8500_3200_open)
    annotation (Placement(transformation(origin={132,182}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line8500_3359_1(R=0.025, X=0.32, B=0.09, open=line8500_3359_1_open)
    annotation (Placement(transformation(origin={62,174}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line8500_3359_2(R=0.012, X=0.27, B=0.1, open=line8500_3359_2_open)
    annotation (Placement(transformation(origin={74,166}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line8600_8500(X=0.01, open=line8600_8500_open)
    annotation (Placement(transformation(origin={76,296}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Line line8700_8500(X=0.01, open=line8700_8500_open)
    annotation (Placement(transformation(origin={126,296}, extent={{-10,-10},{10,10}}, rotation=270)));

  Grid.Transformer transformer3244_3245(R=0.005, X=0.02, open=transformer3244_3245_open)
    annotation (Placement(transformation(origin={178,-78}, extent={{-10,-10},{10,10}})));
  Grid.Transformer transformer3359_3360(R=0.005, X=0.02, ratio=0.9998,
    open=transformer3359_3360_open)
    annotation (Placement(transformation(origin={-2,168}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Transformer transformer3701_3249(R=0.02, X=0.5, ratio=0.9936508,
    open=transformer3701_3249_open)
    annotation (Placement(transformation(origin={202,-176}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Transformer transformer5101_5100(R=0.0008, X=0.0305, ratio=1.012699,
    open=transformer5101_5100_open)
    annotation (Placement(transformation(origin={-94,-20}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Transformer transformer5300_5301(R=0.0016, X=0.061, open=transformer5300_5301_open)
    annotation (Placement(transformation(origin={-428,214}, extent={{-10,-10},{10,10}})));
  Grid.Transformer transformer5400_5401(R=0.0032, X=0.12, ratio=1.00635,
    open=transformer5400_5401_open)
    annotation (Placement(transformation(origin={-290,-72}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Transformer transformer5400_5402(R=0.0004, X=0.015, open=transformer5400_5402_open)
    annotation (Placement(transformation(origin={-340,-72}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Transformer transformer5500_5501(R=0.0004, X=0.015, ratio=1.0126,
    open=transformer5500_5501_open)
    annotation (Placement(transformation(origin={-202,-110}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Transformer transformer5601_6001(R=0.0002, X=0.0076, ratio=1.005362,
    open=transformer5601_6001_open)
    annotation (Placement(transformation(origin={-398,66}, extent={{-10,-10},{10,10}})));
  Grid.Transformer transformer5603_5602(R=0.0008, X=0.0305, ratio=0.9428532,
    open=transformer5603_5602_open)
    annotation (Placement(transformation(origin={-352,-150}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Transformer transformer6000_6001(R=0.0004, X=0.015, ratio=1.00625,
    open=transformer6000_6001_open)
    annotation (Placement(transformation(origin={-382,32}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Transformer transformer6700_6701(R=0.005, X=0.02, ratio=1.0125,
    open=transformer6700_6701_open)
    annotation (Placement(transformation(origin={126,-190}, extent={{-10,-10},{10,10}}, rotation=90)));

  Grid.Load load3000_1(P=1.167, Q=0.567, P_current=1, noise=load3000_1_noise, open=load3000_1_open)
    annotation (Placement(transformation(origin={340,132}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load3000_2(P=1.167, Q=0.567, P_current=1, noise=load3000_2_noise, open=load3000_2_open)
    annotation (Placement(transformation(origin={360,54}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load3000_3(P=1.167, Q=0.567, P_current=1, noise=load3000_3_noise, open=load3000_3_open)
    annotation (Placement(transformation(origin={376,64}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load3020(P=1.127, Q=0.616, P_current=1, noise=load3020_noise, open=load3020_open)
    annotation (Placement(transformation(origin={466,178}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load3100(P=0.05, Q=0.11, P_current=1, noise=load3100_noise, open=load3100_open)
    annotation (Placement(transformation(origin={104,-10}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load3115(P=0.75, Q=0.65, P_current=1, noise=load3115_noise, open=load3115_open)
    annotation (Placement(transformation(origin={230,32}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load3249(P=1.05, Q=0.65, P_current=1, noise=load3249_noise, open=load3249_open)
    annotation (Placement(transformation(origin={162,-102}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load3300_1(P=1, Q=0.4, P_current=1, noise=load3300_1_noise, open=load3300_1_open)
    annotation (Placement(transformation(origin={294,222}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load3300_2(P=1, Q=0.4, P_current=1, noise=load3300_2_noise, open=load3300_2_open)
    annotation (Placement(transformation(origin={242,254}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load3359_1(P=1.2, Q=0.6, P_current=1, noise=load3359_1_noise, open=load3359_1_open)
    annotation (Placement(transformation(origin={26,142}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load3359_2(P=1.2, Q=0.6, P_current=1, noise=load3359_2_noise, open=load3359_2_open)
    annotation (Placement(transformation(origin={6,126}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load3359_3(P=1.2, Q=0.6, P_current=1, noise=load3359_3_noise, open=load3359_3_open)
    annotation (Placement(transformation(origin={-16,108}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load3359_4(P=1.2, Q=0.6, P_current=1, noise=load3359_4_noise, open=load3359_4_open)
    annotation (Placement(transformation(origin={54,94}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load3360(P=0.225, Q=0.262, P_current=1, noise=load3360_noise, open=load3360_open)
    annotation (Placement(transformation(origin={-14,286}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load5100(P=0.55, Q=0.07, P_current=1, noise=load5100_noise, open=load5100_open)
    annotation (Placement(transformation(origin={-142,-78}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load5300(P=0.03, Q=-0.07, P_current=1, noise=load5300_noise, open=load5300_open)
    annotation (Placement(transformation(origin={-540,226}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load5400(P=1.15, Q=0.1, P_current=1, noise=load5400_noise, open=load5400_open)
    annotation (Placement(transformation(origin={-388,-134}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load5500_1(P=1.05, Q=0.2, P_current=1, noise=load5500_1_noise, open=load5500_1_open)
    annotation (Placement(transformation(origin={-186,-194}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load5500_2(P=1.05, Q=0.2, P_current=1, noise=load5500_2_noise, open=load5500_2_open)
    annotation (Placement(transformation(origin={-212,-226}, extent={{-10,-10},{10,10}})));
  Grid.Load load5600_1(P=0.675, Q=0.125, P_current=1, noise=load5600_1_noise, open=load5600_1_open)
    annotation (Placement(transformation(origin={-534,-140}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load5600_2(P=0.675, Q=0.125, P_current=1, noise=load5600_2_noise, open=load5600_2_open)
    annotation (Placement(transformation(origin={-488,-148}, extent={{-10,-10},{10,10}})));
  Grid.Load load5610(P=0.988, Q=0.363, P_current=1, noise=load5610_noise, open=load5610_open)
    annotation (Placement(transformation(origin={-436,-350}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load5620(P=0.729, Q=0.175, P_current=1, noise=load5620_noise, open=load5620_open)
    annotation (Placement(transformation(origin={-574,-264}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load6100_1(P=1.2, Q=0.4, P_current=1, noise=load6100_1_noise, open=load6100_1_open)
    annotation (Placement(transformation(origin={-500,92}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load6100_2(P=1.2, Q=0.4, P_current=1, noise=load6100_2_noise, open=load6100_2_open)
    annotation (Placement(transformation(origin={-590,92}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load6500_1(P=0.933, Q=0.333, P_current=1, noise=load6500_1_noise, open=load6500_1_open)
    annotation (Placement(transformation(origin={-42,-180}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load6500_2(P=0.933, Q=0.333, P_current=1, noise=load6500_2_noise, open=load6500_2_open)
    annotation (Placement(transformation(origin={-62,-192}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load6500_3(P=0.933, Q=0.333, P_current=1, noise=load6500_3_noise, open=load6500_3_open)
    annotation (Placement(transformation(origin={10,-138}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load6700(P=0.75, Q=0.15, P_current=1, noise=load6700_noise, open=load6700_open)
    annotation (Placement(transformation(origin={62,-300}, extent={{-10,-10},{10,10}})));
  Grid.Load load7000_1(P=1.28, Q=0.07, P_current=1, noise=load7000_1_noise, open=load7000_1_open)
    annotation (Placement(transformation(origin={508,-160}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load7000_2(P=1.28, Q=0.07, P_current=1, noise=load7000_2_noise, open=load7000_2_open)
    annotation (Placement(transformation(origin={468,-212}, extent={{-10,-10},{10,10}})));
  Grid.Load load7000_3(P=1.28, Q=0.07, P_current=1, noise=load7000_3_noise, open=load7000_3_open)
    annotation (Placement(transformation(origin={480,-110}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load7000_4(P=1.28, Q=0.07, P_current=1, noise=load7000_4_noise, open=load7000_4_open)
    annotation (Placement(transformation(origin={444,-202}, extent={{-10,-10},{10,10}})));
  Grid.Load load7000_5(P=1.28, Q=0.07, P_current=1, noise=load7000_5_noise, open=load7000_5_open)
    annotation (Placement(transformation(origin={518,-180}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load7010(P=-1.215, Q=0.6, P_current=1, noise=load7010_noise, open=load7010_open)
    annotation (Placement(transformation(origin={542,-316}, extent={{-10,-10},{10,10}})));
  Grid.Load load7020(P=0.187, Q=-0.004, P_current=1, noise=load7020_noise, open=load7020_open)
    annotation (Placement(transformation(origin={640,-94}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load7100_1(P=1.15, Q=0.2, P_current=1, noise=load7100_1_noise, open=load7100_1_open)
    annotation (Placement(transformation(origin={366,-58}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load7100_2(P=1.15, Q=0.2, P_current=1, noise=load7100_2_noise, open=load7100_2_open)
    annotation (Placement(transformation(origin={340,-146}, extent={{-10,-10},{10,10}})));
  Grid.Load load8500_1(P=1.083, Q=0.433, P_current=1, noise=load8500_1_noise, open=load8500_1_open)
    annotation (Placement(transformation(origin={48,242}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Load load8500_2(P=1.083, Q=0.433, P_current=1, noise=load8500_2_noise, open=load8500_2_open)
    annotation (Placement(transformation(origin={132,224}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Load load8500_3(P=1.083, Q=0.433, P_current=1, noise=load8500_3_noise, open=load8500_3_open)
    annotation (Placement(transformation(origin={130,264}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load8600(P=0.63, Q=0.01, P_current=1, noise=load8600_noise, open=load8600_open)
    annotation (Placement(transformation(origin={66,410}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Load load8700(P=0, Q=0, P_current=1, noise=load8700_noise, open=load8700_open)
    annotation (Placement(transformation(origin={146,406}, extent={{-10,-10},{10,10}}, rotation=180)));

  Grid.Shunt shunt5101(G=0.0223, B=-0.9744)
    annotation (Placement(transformation(origin={-108,28}, extent={{-10,-10},{10,10}})));
  Grid.Shunt shunt5102(G=0.0002, B=0.0001)
    annotation (Placement(transformation(origin={-236,116}, extent={{-10,-10},{10,10}}, rotation=270)));
  Grid.Shunt shunt5401(G=-0.0002, B=-0.0005)
    annotation (Placement(transformation(origin={-248,22}, extent={{-10,-10},{10,10}}, rotation=180)));
  Grid.Shunt shunt5500(G=0.0003, B=0.0013)
    annotation (Placement(transformation(origin={-196,-214}, extent={{-10,-10},{10,10}})));
  Grid.Shunt shunt5501(G=-0.0216, B=0.9744)
    annotation (Placement(transformation(origin={-136,-74}, extent={{-10,-10},{10,10}}, rotation=90)));
  Grid.Shunt shunt5603(G=-0.0003, B=-0.0013)
    annotation (Placement(transformation(origin={-338,-242}, extent={{-10,-10},{10,10}})));
  Grid.Shunt shunt6001(G=0.0004, B=0.0004)
    annotation (Placement(transformation(origin={-378,112}, extent={{-10,-10},{10,10}}, rotation=270)));

  Machines.GENROU G3000_1(P=0.9, Q=0.8125802337, V=1, leads=true, rating=1300, Tpd0=5, Tppd0=0.05,
    Tpq0=1, Tppq0=0.05, H=5.97, Xd=2.22, Xq=2.13, Xpd=0.36, Xpq=0.468, Xpp=0.225, Xl=0.1688,
    S10=0.1089, S12=0.378, v_ref=G3000_1_v_ref, p_ref=G3000_1_p_ref, open=G3000_1_open,
    redeclare Exciters.IEEET2 exciter(TR=0, KA=729, TA=0.04, VRMAX=5.32, VRMIN=-4.05, KE=1,
      TE=0.44, KF=0.0667, TF1=2, TF2=0.44, E1=6.5, SE1=0.054, E2=8, SE2=0.202),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=2, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={366,78}, extent={{-10,-10},{10,10}}, rotation=90)));
  Machines.GENROU G3000_2(P=0.9, Q=G3000_1.q0, regulates=false, rating=1300, Tpd0=5, Tppd0=0.05,
    Tpq0=1, Tppq0=0.05, H=5.97, Xd=2.22, Xq=2.13, Xpd=0.36, Xpq=0.468, Xpp=0.225, Xl=0.1688,
    S10=0.1089, S12=0.378, v_ref=G3000_2_v_ref, p_ref=G3000_2_p_ref, open=G3000_2_open,
    redeclare Exciters.IEEET2 exciter(TR=0, KA=729, TA=0.04, VRMAX=5.32, VRMIN=-4.05, KE=1,
      TE=0.44, KF=0.0667, TF1=2, TF2=0.44, E1=6.5, SE1=0.054, E2=8, SE2=0.202),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=2, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={354,110}, extent={{-10,-10},{10,10}}, rotation=90)));
  Machines.GENROU G3000_3(P=0.9, Q=G3000_1.q0, regulates=false, rating=1300, Tpd0=5, Tppd0=0.05,
    Tpq0=1, Tppq0=0.05, H=5.97, Xd=2.22, Xq=2.13, Xpd=0.36, Xpq=0.468, Xpp=0.225, Xl=0.1688,
    S10=0.1089, S12=0.378, v_ref=G3000_3_v_ref, p_ref=G3000_3_p_ref, open=G3000_3_open,
    redeclare Exciters.IEEET2 exciter(TR=0, KA=729, TA=0.04, VRMAX=5.32, VRMIN=-4.05, KE=1,
      TE=0.44, KF=0.0667, TF1=2, TF2=0.44, E1=6.5, SE1=0.054, E2=8, SE2=0.202),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=2, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={286,108}, extent={{-10,-10},{10,10}}, rotation=270)));

  Machines.GENSAL G3115_1(P=0.367, Q=0.2406575185, V=1, leads=true, rating=1100, Tpd0=7.57,
    Tppd0=0.045, Tppq0=0.1, H=4.741, Xd=0.946, Xq=0.565, Xpd=0.29, Xpp=0.23, Xl=0.11077,
    S10=0.10239, S12=0.2742, v_ref=G3115_1_v_ref, p_ref=G3115_1_p_ref, open=G3115_1_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=31, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.1, GMAX=1,
      GMIN=0, TW=1, At=1.0577, Dturb=0.5, qNL=0.1),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0.87, T3=2, K4=0.087, K5=1, T5=0.01,
      HLIM=0.04))
    annotation (Placement(transformation(origin={218,14}, extent={{-10,-10},{10,10}}, rotation=270)));
  Machines.GENSAL G3115_2(P=0.367, Q=G3115_1.q0, regulates=false, rating=1100, Tpd0=7.57,
    Tppd0=0.045, Tppq0=0.1, H=4.741, Xd=0.946, Xq=0.565, Xpd=0.29, Xpp=0.23, Xl=0.11077,
    S10=0.10239, S12=0.2742, v_ref=G3115_2_v_ref, p_ref=G3115_2_p_ref, open=G3115_2_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=31, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.1, GMAX=1,
      GMIN=0, TW=1, At=1.0577, Dturb=0.5, qNL=0.1),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0.87, T3=2, K4=0.087, K5=1, T5=0.01,
      HLIM=0.04))
    annotation (Placement(transformation(origin={290,0}, extent={{-10,-10},{10,10}}, rotation=90)));
  Machines.GENSAL G3115_3(P=0.367, Q=G3115_1.q0, regulates=false, rating=1100, Tpd0=7.57,
    Tppd0=0.045, Tppq0=0.1, H=4.741, Xd=0.946, Xq=0.565, Xpd=0.29, Xpp=0.23, Xl=0.11077,
    S10=0.10239, S12=0.2742, v_ref=G3115_3_v_ref, p_ref=G3115_3_p_ref, open=G3115_3_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=31, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.1, GMAX=1,
      GMIN=0, TW=1, At=1.0577, Dturb=0.5, qNL=0.1),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0.87, T3=2, K4=0.087, K5=1, T5=0.01,
      HLIM=0.04))
    annotation (Placement(transformation(origin={250,28}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.GENSAL G3245(P=0.3, Q=0.1854512256, V=0.9999999, rating=950, Tpd0=5, Tppd0=0.06,
    Tppq0=0.1, H=3.3, Xd=0.75, Xq=0.5, Xpd=0.25, Xpp=0.15385, Xl=0.11538, S10=0.10239, S12=0.2742,
    v_ref=G3245_v_ref, p_ref=G3245_p_ref, open=G3245_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=31, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.1, GMAX=1,
      GMIN=0, TW=1, At=1.01, Dturb=0.5, qNL=0.1))
    annotation (Placement(transformation(origin={304,-96}, extent={{-10,-10},{10,10}})));
  Machines.GENSAL G3249_1(P=0.643, Q=0.05448684339, V=0.9999999, leads=true, rating=1357,
    Tpd0=10.13, Tppd0=0.06, Tppq0=0.1, H=4.543, Xd=1.036, Xq=0.63, Xpd=0.28, Xpp=0.21, Xl=0.11538,
    S10=0.10239, S12=0.2742, v_ref=G3249_1_v_ref, p_ref=G3249_1_p_ref, open=G3249_1_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=31, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.1, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1))
    annotation (Placement(transformation(origin={146,-110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Machines.GENSAL G3249_2(P=0.643, Q=G3249_1.q0, regulates=false, rating=1357, Tpd0=10.13,
    Tppd0=0.06, Tppq0=0.1, H=4.543, Xd=1.036, Xq=0.63, Xpd=0.28, Xpp=0.21, Xl=0.11538,
    S10=0.10239, S12=0.2742, v_ref=G3249_2_v_ref, p_ref=G3249_2_p_ref, open=G3249_2_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=31, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.1, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1))
    annotation (Placement(transformation(origin={232,-156}, extent={{-10,-10},{10,10}})));
  Machines.GENSAL G3249_3(P=0.643, Q=G3249_1.q0, regulates=false, rating=1357, Tpd0=10.13,
    Tppd0=0.06, Tppq0=0.1, H=4.543, Xd=1.036, Xq=0.63, Xpd=0.28, Xpp=0.21, Xl=0.11538,
    S10=0.10239, S12=0.2742, v_ref=G3249_3_v_ref, p_ref=G3249_3_p_ref, open=G3249_3_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=31, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.1, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1))
    annotation (Placement(transformation(origin={154,-126}, extent={{-10,-10},{10,10}}, rotation=270)));
  Machines.GENSAL G3249_4(P=0.643, Q=G3249_1.q0, regulates=false, rating=1357, Tpd0=10.13,
    Tppd0=0.06, Tppq0=0.1, H=4.543, Xd=1.036, Xq=0.63, Xpd=0.28, Xpp=0.21, Xl=0.11538,
    S10=0.10239, S12=0.2742, v_ref=G3249_4_v_ref, p_ref=G3249_4_p_ref, open=G3249_4_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=31, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.1, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1))
    annotation (Placement(transformation(origin={182,-150}, extent={{-10,-10},{10,10}})));
  Machines.GENSAL G3249_5(P=0.643, Q=G3249_1.q0, regulates=false, rating=1357, Tpd0=10.13,
    Tppd0=0.06, Tppq0=0.1, H=4.543, Xd=1.036, Xq=0.63, Xpd=0.28, Xpp=0.21, Xl=0.11538,
    S10=0.10239, S12=0.2742, v_ref=G3249_5_v_ref, p_ref=G3249_5_p_ref, open=G3249_5_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=31, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.1, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1))
    annotation (Placement(transformation(origin={156,-142}, extent={{-10,-10},{10,10}}, rotation=270)));
  Machines.GENSAL G3249_6(P=0.643, Q=G3249_1.q0, regulates=false, rating=1357, Tpd0=10.13,
    Tppd0=0.06, Tppq0=0.1, H=4.543, Xd=1.036, Xq=0.63, Xpd=0.28, Xpp=0.21, Xl=0.11538,
    S10=0.10239, S12=0.2742, v_ref=G3249_6_v_ref, p_ref=G3249_6_p_ref, open=G3249_6_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=31, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.1, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1))
    annotation (Placement(transformation(origin={212,-152}, extent={{-10,-10},{10,10}})));
  Machines.GENSAL G3249_7(P=0.643, Q=G3249_1.q0, regulates=false, rating=1357, Tpd0=10.13,
    Tppd0=0.06, Tppq0=0.1, H=4.543, Xd=1.036, Xq=0.63, Xpd=0.28, Xpp=0.21, Xl=0.11538,
    S10=0.10239, S12=0.2742, v_ref=G3249_7_v_ref, p_ref=G3249_7_p_ref, open=G3249_7_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=31, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.1, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1))
    annotation (Placement(transformation(origin={234,-136}, extent={{-10,-10},{10,10}})));

  Machines.GENROU G3300_1(P=0.440364482, Q=0.1902013994, V=1, leads=true, slack=true, rating=1100,
    Tpd0=10.8, Tppd0=0.05, Tpq0=1, Tppq0=0.05, H=6, Xd=2.42, Xq=2, Xpd=0.23, Xpq=0.4108, Xpp=0.16,
    Xl=0.1481, S10=0.1089, S12=0.378, v_ref=G3300_1_v_ref, p_ref=G3300_1_p_ref, open=G3300_1_open,
    redeclare Exciters.SCRX exciter(TA_TB=0, TB=0.04, K=10, TE=0.04, EMIN=0, EMAX=5, CSWITCH=1,
      rc_rfd=0),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={266,220}, extent={{-10,-10},{10,10}}, rotation=90)));
  Machines.GENROU G3300_2(P=G3300_1.p0, Q=G3300_1.q0, regulates=false, rating=1100, Tpd0=10.8,
    Tppd0=0.05, Tpq0=1, Tppq0=0.05, H=6, Xd=2.42, Xq=2, Xpd=0.23, Xpq=0.4108, Xpp=0.16, Xl=0.1481,
    S10=0.1089, S12=0.378, v_ref=G3300_2_v_ref, p_ref=G3300_2_p_ref, open=G3300_2_open,
    redeclare Exciters.SCRX exciter(TA_TB=0, TB=0.04, K=10, TE=0.04, EMIN=0, EMAX=5, CSWITCH=1,
      rc_rfd=0),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={288,246}, extent={{-10,-10},{10,10}}, rotation=90)));
  Machines.GENROU G3300_3(P=G3300_1.p0, Q=G3300_1.q0, regulates=false, rating=1100, Tpd0=10.8,
    Tppd0=0.05, Tpq0=1, Tppq0=0.05, H=6, Xd=2.42, Xq=2, Xpd=0.23, Xpq=0.4108, Xpp=0.16, Xl=0.1481,
    S10=0.1089, S12=0.378, v_ref=G3300_3_v_ref, p_ref=G3300_3_p_ref, open=G3300_3_open,
    redeclare Exciters.SCRX exciter(TA_TB=0, TB=0.04, K=10, TE=0.04, EMIN=0, EMAX=5, CSWITCH=1,
      rc_rfd=0),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={270,262}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.GENROU G3359_1(P=0.8, Q=0.4299605001, V=1, leads=true, rating=1350, Tpd0=4.75,
    Tppd0=0.05, Tpq0=1, Tppq0=0.05, H=4.82, Xd=2.13, Xq=2.03, Xpd=0.31, Xpq=0.403, Xpp=0.1937,
    Xl=0.14531, S10=0.1089, S12=0.37795, v_ref=G3359_1_v_ref, p_ref=G3359_1_p_ref,
    open=G3359_1_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.2, TB=10, K=165, TE=0.04, EMIN=0, EMAX=5, CSWITCH=1,
      rc_rfd=0),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.68, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={8,54}, extent={{-10,-10},{10,10}})));
  Machines.GENROU G3359_2(P=0.8, Q=G3359_1.q0, regulates=false, rating=1350, Tpd0=4.75,
    Tppd0=0.05, Tpq0=1, Tppq0=0.05, H=4.82, Xd=2.13, Xq=2.03, Xpd=0.31, Xpq=0.403, Xpp=0.1937,
    Xl=0.14531, S10=0.1089, S12=0.37795, v_ref=G3359_2_v_ref, p_ref=G3359_2_p_ref,
    open=G3359_2_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.2, TB=10, K=165, TE=0.04, EMIN=0, EMAX=5, CSWITCH=1,
      rc_rfd=0),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.68, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={-14,146}, extent={{-10,-10},{10,10}}, rotation=270)));
  Machines.GENROU G3359_3(P=0.8, Q=G3359_1.q0, regulates=false, rating=1350, Tpd0=4.75,
    Tppd0=0.05, Tpq0=1, Tppq0=0.05, H=4.82, Xd=2.13, Xq=2.03, Xpd=0.31, Xpq=0.403, Xpp=0.1937,
    Xl=0.14531, S10=0.1089, S12=0.37795, v_ref=G3359_3_v_ref, p_ref=G3359_3_p_ref,
    open=G3359_3_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.2, TB=10, K=165, TE=0.04, EMIN=0, EMAX=5, CSWITCH=1,
      rc_rfd=0),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.68, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={8,74}, extent={{-10,-10},{10,10}})));
  Machines.GENROU G3359_4(P=0.8, Q=G3359_1.q0, regulates=false, rating=1350, Tpd0=4.75,
    Tppd0=0.05, Tpq0=1, Tppq0=0.05, H=4.82, Xd=2.13, Xq=2.03, Xpd=0.31, Xpq=0.403, Xpp=0.1937,
    Xl=0.14531, S10=0.1089, S12=0.37795, v_ref=G3359_4_v_ref, p_ref=G3359_4_p_ref,
    open=G3359_4_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.2, TB=10, K=165, TE=0.04, EMIN=0, EMAX=5, CSWITCH=1,
      rc_rfd=0),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.68, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={-2,90}, extent={{-10,-10},{10,10}}, rotation=270)));
  Machines.GENROU G3359_5(P=0.8, Q=G3359_1.q0, regulates=false, rating=1350, Tpd0=4.75,
    Tppd0=0.05, Tpq0=1, Tppq0=0.05, H=4.82, Xd=2.13, Xq=2.03, Xpd=0.31, Xpq=0.403, Xpp=0.1937,
    Xl=0.14531, S10=0.1089, S12=0.37795, v_ref=G3359_5_v_ref, p_ref=G3359_5_p_ref,
    open=G3359_5_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.2, TB=10, K=165, TE=0.04, EMIN=0, EMAX=5, CSWITCH=1,
      rc_rfd=0),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.68, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={-26,126}, extent={{-10,-10},{10,10}}, rotation=270)));
  Machines.GENROU G3359_6(P=0.8, Q=G3359_1.q0, regulates=false, rating=1350, Tpd0=4.75,
    Tppd0=0.05, Tpq0=1, Tppq0=0.05, H=4.82, Xd=2.13, Xq=2.03, Xpd=0.31, Xpq=0.403, Xpp=0.1937,
    Xl=0.14531, S10=0.1089, S12=0.37795, v_ref=G3359_6_v_ref, p_ref=G3359_6_p_ref,
    open=G3359_6_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.2, TB=10, K=165, TE=0.04, EMIN=0, EMAX=5, CSWITCH=1,
      rc_rfd=0),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.68, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={30,60}, extent={{-10,-10},{10,10}})));

  Machines.GENSAL G5100(P=0.95, Q=0.7151143093, V=1, rating=1200, Tpd0=4.9629, Tppd0=0.05,
    Tppq0=0.15, H=3.9871, Xd=1.1332, Xq=0.68315, Xpd=0.24302, Xpp=0.15135, Xl=0.13405, S10=0.1,
    S12=0.3, v_ref=G5100_v_ref, p_ref=G5100_p_ref, open=G5100_open,
    redeclare Exciters.SEXS exciter(TA_TB=0.05, TB=100, K=200, TE=0.5, EMIN=0, EMAX=4),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.2, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1))
    annotation (Placement(transformation(origin={-110,-66}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.GENSAL G5300_1(P=0.8, Q=0.1698514197, V=1, leads=true, rating=1200, Tpd0=6.4,
    Tppd0=0.05, Tppq0=0.15, H=3.5, Xd=1.14, Xq=0.84, Xpd=0.34, Xpp=0.26, Xl=0.2, S10=0.1, S12=0.3,
    v_ref=G5300_1_v_ref, p_ref=G5300_1_p_ref, open=G5300_1_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=61, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.2, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={-494,260}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.GENSAL G5300_2(P=0.8, Q=G5300_1.q0, regulates=false, rating=1200, Tpd0=6.4, Tppd0=0.05,
    Tppq0=0.15, H=3.5, Xd=1.14, Xq=0.84, Xpd=0.34, Xpp=0.26, Xl=0.2, S10=0.1, S12=0.3,
    v_ref=G5300_2_v_ref, p_ref=G5300_2_p_ref, open=G5300_2_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=61, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.2, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={-524,250}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.GENSAL G5400_1(P=0.9, Q=0.1780854741, V=1.007, leads=true, rating=1225, Tpd0=6.5,
    Tppd0=0.05, Tppq0=0.15, H=4.1, Xd=1.02, Xq=0.63, Xpd=0.25, Xpp=0.16, Xl=0.13, S10=0.1, S12=0.3,
    v_ref=G5400_1_v_ref, p_ref=G5400_1_p_ref, open=G5400_1_open,
    redeclare Exciters.SEXS exciter(TA_TB=0.05, TB=100, K=200, TE=0.5, EMIN=0, EMAX=4),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.2, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1))
    annotation (Placement(transformation(origin={-344,-166}, extent={{-10,-10},{10,10}})));
  Machines.GENSAL G5400_2(P=0.9, Q=G5400_1.q0, regulates=false, rating=1225, Tpd0=6.5, Tppd0=0.05,
    Tppq0=0.15, H=4.1, Xd=1.02, Xq=0.63, Xpd=0.25, Xpp=0.16, Xl=0.13, S10=0.1, S12=0.3,
    v_ref=G5400_2_v_ref, p_ref=G5400_2_p_ref, open=G5400_2_open,
    redeclare Exciters.SEXS exciter(TA_TB=0.05, TB=100, K=200, TE=0.5, EMIN=0, EMAX=4),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.2, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1))
    annotation (Placement(transformation(origin={-378,-168}, extent={{-10,-10},{10,10}})));
  Machines.GENSAL G5500(P=0.95, Q=-0.519095935, V=1.004, rating=1450, Tpd0=7.198, Tppd0=0.05,
    Tppq0=0.15, H=3, Xd=1.2364, Xq=0.65567, Xpd=0.37415, Xpp=0.22825, Xl=0.16194, S10=0.1,
    S12=0.3, v_ref=G5500_v_ref, p_ref=G5500_p_ref, open=G5500_open,
    redeclare Exciters.SEXS exciter(TA_TB=0.05, TB=100, K=200, TE=0.5, EMIN=0, EMAX=4),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.2, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1))
    annotation (Placement(transformation(origin={-230,-216}, extent={{-10,-10},{10,10}})));
  Machines.GENSAL G5600_1(P=0.75, Q=0.453085443, V=1.01, leads=true, rating=1650, Tpd0=7.85,
    Tppd0=0.05, Tppq0=0.15, H=3.5, Xd=1, Xq=0.51325, Xpd=0.38, Xpp=0.28, Xl=0.21, S10=0.1, S12=0.3,
    v_ref=G5600_1_v_ref, p_ref=G5600_1_p_ref, open=G5600_1_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=61, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.3, Tr=5, Tf=0.05, Tg=0.2, VELM=0.2, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1))
    annotation (Placement(transformation(origin={-542,-114}, extent={{-10,-10},{10,10}}, rotation=270)));
  Machines.GENSAL G5600_2(P=0.75, Q=G5600_1.q0, regulates=false, rating=1650, Tpd0=7.85,
    Tppd0=0.05, Tppq0=0.15, H=3.5, Xd=1, Xq=0.51325, Xpd=0.38, Xpp=0.28, Xl=0.21, S10=0.1,
    S12=0.3, v_ref=G5600_2_v_ref, p_ref=G5600_2_p_ref, open=G5600_2_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=61, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.3, Tr=5, Tf=0.05, Tg=0.2, VELM=0.2, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1))
    annotation (Placement(transformation(origin={-520,-92}, extent={{-10,-10},{10,10}}, rotation=270)));
  Machines.GENSAL G6000(P=0.5, Q=0.0568252006, V=1.005, rating=680, Tpd0=9.7, Tppd0=0.05,
    Tppq0=0.15, H=3.5, Xd=1.28, Xq=0.94, Xpd=0.37, Xpp=0.28, Xl=0.2, S10=0.1, S12=0.3,
    v_ref=G6000_v_ref, p_ref=G6000_p_ref, open=G6000_open,
    redeclare Exciters.SEXS exciter(TA_TB=1, TB=0.1, K=20, TE=0.1, EMIN=-4, EMAX=4),
    redeclare Governors.HYGOV governor(R=0.06, r=0.3, Tr=5, Tf=0.05, Tg=0.2, VELM=0.2, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1))
    annotation (Placement(transformation(origin={-458,0}, extent={{-10,-10},{10,10}}, rotation=270)));
  Machines.GENSAL G6100_1(P=0.88, Q=0.189723682, V=1, leads=true, rating=1240, Tpd0=9.9,
    Tppd0=0.05, Tppq0=0.15, H=3, Xd=1.2, Xq=0.73, Xpd=0.37, Xpp=0.18, Xl=0.15, S10=0.1, S12=0.3,
    v_ref=G6100_1_v_ref, p_ref=G6100_1_p_ref, open=G6100_1_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=61, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.2, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={-538,114}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.GENSAL G6100_2(P=0.88, Q=G6100_1.q0, regulates=false, rating=1240, Tpd0=9.9,
    Tppd0=0.05, Tppq0=0.15, H=3, Xd=1.2, Xq=0.73, Xpd=0.37, Xpp=0.18, Xl=0.15, S10=0.1, S12=0.3,
    v_ref=G6100_2_v_ref, p_ref=G6100_2_p_ref, open=G6100_2_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=61, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.2, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={-564,22}, extent={{-10,-10},{10,10}})));
  Machines.GENSAL G6100_3(P=0.88, Q=G6100_1.q0, regulates=false, rating=1240, Tpd0=9.9,
    Tppd0=0.05, Tppq0=0.15, H=3, Xd=1.2, Xq=0.73, Xpd=0.37, Xpp=0.18, Xl=0.15, S10=0.1, S12=0.3,
    v_ref=G6100_3_v_ref, p_ref=G6100_3_p_ref, open=G6100_3_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=61, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.2, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={-588,48}, extent={{-10,-10},{10,10}}, rotation=270)));
  Machines.GENSAL G6100_4(P=0.88, Q=G6100_1.q0, regulates=false, rating=1240, Tpd0=9.9,
    Tppd0=0.05, Tppq0=0.15, H=3, Xd=1.2, Xq=0.73, Xpd=0.37, Xpp=0.18, Xl=0.15, S10=0.1, S12=0.3,
    v_ref=G6100_4_v_ref, p_ref=G6100_4_p_ref, open=G6100_4_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=61, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.2, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={-568,122}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.GENSAL G6100_5(P=0.88, Q=G6100_1.q0, regulates=false, rating=1240, Tpd0=9.9,
    Tppd0=0.05, Tppq0=0.15, H=3, Xd=1.2, Xq=0.73, Xpd=0.37, Xpp=0.18, Xl=0.15, S10=0.1, S12=0.3,
    v_ref=G6100_5_v_ref, p_ref=G6100_5_p_ref, open=G6100_5_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=61, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.2, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={-538,34}, extent={{-10,-10},{10,10}})));
  Machines.GENSAL G6500_1(P=0.775, Q=0.2294530541, V=1, leads=true, rating=1100, Tpd0=5.4855,
    Tppd0=0.05, Tppq0=0.15, H=3.558, Xd=1.0679, Xq=0.642, Xpd=0.23865, Xpp=0.15802, Xl=0.13514,
    S10=0.1, S12=0.3, v_ref=G6500_1_v_ref, p_ref=G6500_1_p_ref, open=G6500_1_open,
    redeclare Exciters.SEXS exciter(TA_TB=0.05, TB=100, K=200, TE=0.5, EMIN=0, EMAX=4),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.2, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1))
    annotation (Placement(transformation(origin={-10,-142}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.GENSAL G6500_2(P=0.775, Q=G6500_1.q0, regulates=false, rating=1100, Tpd0=5.4855,
    Tppd0=0.05, Tppq0=0.15, H=3.558, Xd=1.0679, Xq=0.642, Xpd=0.23865, Xpp=0.15802, Xl=0.13514,
    S10=0.1, S12=0.3, v_ref=G6500_2_v_ref, p_ref=G6500_2_p_ref, open=G6500_2_open,
    redeclare Exciters.SEXS exciter(TA_TB=0.05, TB=100, K=200, TE=0.5, EMIN=0, EMAX=4),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.2, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1))
    annotation (Placement(transformation(origin={-38,-242}, extent={{-10,-10},{10,10}})));
  Machines.GENSAL G6500_3(P=0.775, Q=G6500_1.q0, regulates=false, rating=1100, Tpd0=5.4855,
    Tppd0=0.05, Tppq0=0.15, H=3.558, Xd=1.0679, Xq=0.642, Xpd=0.23865, Xpp=0.15802, Xl=0.13514,
    S10=0.1, S12=0.3, v_ref=G6500_3_v_ref, p_ref=G6500_3_p_ref, open=G6500_3_open,
    redeclare Exciters.SEXS exciter(TA_TB=0.05, TB=100, K=200, TE=0.5, EMIN=0, EMAX=4),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.2, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1))
    annotation (Placement(transformation(origin={-22,-218}, extent={{-10,-10},{10,10}})));
  Machines.GENSAL G6500_4(P=0.775, Q=G6500_1.q0, regulates=false, rating=1100, Tpd0=5.4855,
    Tppd0=0.05, Tppq0=0.15, H=3.558, Xd=1.0679, Xq=0.642, Xpd=0.23865, Xpp=0.15802, Xl=0.13514,
    S10=0.1, S12=0.3, v_ref=G6500_4_v_ref, p_ref=G6500_4_p_ref, open=G6500_4_open,
    redeclare Exciters.SEXS exciter(TA_TB=0.05, TB=100, K=200, TE=0.5, EMIN=0, EMAX=4),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.2, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1))
    annotation (Placement(transformation(origin={-62,-218}, extent={{-10,-10},{10,10}}, rotation=270)));
  Machines.GENSAL G6700_1(P=0.6, Q=0.02113045814, V=1.02, leads=true, rating=1200, Tpd0=5.24,
    Tppd0=0.05, Tppq0=0.15, H=3.592, Xd=1.1044, Xq=0.66186, Xpd=0.25484, Xpp=0.17062, Xl=0.14737,
    S10=0.1, S12=0.3, v_ref=G6700_1_v_ref, p_ref=G6700_1_p_ref, open=G6700_1_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=61, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.2, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={90,-310}, extent={{-10,-10},{10,10}})));
  Machines.GENSAL G6700_2(P=0.6, Q=G6700_1.q0, regulates=false, rating=1200, Tpd0=5.24,
    Tppd0=0.05, Tppq0=0.15, H=3.592, Xd=1.1044, Xq=0.66186, Xpd=0.25484, Xpp=0.17062, Xl=0.14737,
    S10=0.1, S12=0.3, v_ref=G6700_2_v_ref, p_ref=G6700_2_p_ref, open=G6700_2_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=61, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.2, GMAX=1,
      GMIN=0, TW=1, At=1.1, Dturb=0.5, qNL=0.1),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={116,-294}, extent={{-10,-10},{10,10}})));

  Machines.GENROU G7000_1(P=0.611, Q=0.08109603747, V=1, leads=true, rating=1278, Tpd0=10,
    Tppd0=0.05, Tpq0=1, Tppq0=0.05, H=5.5, Xd=2.22, Xq=2.13, Xpd=0.36, Xpq=0.468, Xpp=0.225,
    Xl=0.1688, S10=0.1089, S12=0.378, v_ref=G7000_1_v_ref, p_ref=G7000_1_p_ref, open=G7000_1_open,
    redeclare Exciters.IEEET2 exciter(TR=0, KA=800, TA=0.04, VRMAX=5.32, VRMIN=-4.05, KE=1,
      TE=0.44, KF=0.0667, TF1=2, TF2=0.44, E1=6.5, SE1=0.054, E2=8, SE2=0.202),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=1, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={520,-104}, extent={{-10,-10},{10,10}}, rotation=90)));
  Machines.GENROU G7000_2(P=0.611, Q=G7000_1.q0, regulates=false, rating=1278, Tpd0=10,
    Tppd0=0.05, Tpq0=1, Tppq0=0.05, H=5.5, Xd=2.22, Xq=2.13, Xpd=0.36, Xpq=0.468, Xpp=0.225,
    Xl=0.1688, S10=0.1089, S12=0.378, v_ref=G7000_2_v_ref, p_ref=G7000_2_p_ref, open=G7000_2_open,
    redeclare Exciters.IEEET2 exciter(TR=0, KA=800, TA=0.04, VRMAX=5.32, VRMIN=-4.05, KE=1,
      TE=0.44, KF=0.0667, TF1=2, TF2=0.44, E1=6.5, SE1=0.054, E2=8, SE2=0.202),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=1, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={470,-80}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.GENROU G7000_3(P=0.611, Q=G7000_1.q0, regulates=false, rating=1278, Tpd0=10,
    Tppd0=0.05, Tpq0=1, Tppq0=0.05, H=5.5, Xd=2.22, Xq=2.13, Xpd=0.36, Xpq=0.468, Xpp=0.225,
    Xl=0.1688, S10=0.1089, S12=0.378, v_ref=G7000_3_v_ref, p_ref=G7000_3_p_ref, open=G7000_3_open,
    redeclare Exciters.IEEET2 exciter(TR=0, KA=800, TA=0.04, VRMAX=5.32, VRMIN=-4.05, KE=1,
      TE=0.44, KF=0.0667, TF1=2, TF2=0.44, E1=6.5, SE1=0.054, E2=8, SE2=0.202),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=1, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={458,-104}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.GENROU G7000_4(P=0.611, Q=G7000_1.q0, regulates=false, rating=1278, Tpd0=10,
    Tppd0=0.05, Tpq0=1, Tppq0=0.05, H=5.5, Xd=2.22, Xq=2.13, Xpd=0.36, Xpq=0.468, Xpp=0.225,
    Xl=0.1688, S10=0.1089, S12=0.378, v_ref=G7000_4_v_ref, p_ref=G7000_4_p_ref, open=G7000_4_open,
    redeclare Exciters.IEEET2 exciter(TR=0, KA=800, TA=0.04, VRMAX=5.32, VRMIN=-4.05, KE=1,
      TE=0.44, KF=0.0667, TF1=2, TF2=0.44, E1=6.5, SE1=0.054, E2=8, SE2=0.202),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=1, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={488,-188}, extent={{-10,-10},{10,10}})));
  Machines.GENROU G7000_5(P=0.611, Q=G7000_1.q0, regulates=false, rating=1278, Tpd0=10,
    Tppd0=0.05, Tpq0=1, Tppq0=0.05, H=5.5, Xd=2.22, Xq=2.13, Xpd=0.36, Xpq=0.468, Xpp=0.225,
    Xl=0.1688, S10=0.1089, S12=0.378, v_ref=G7000_5_v_ref, p_ref=G7000_5_p_ref, open=G7000_5_open,
    redeclare Exciters.IEEET2 exciter(TR=0, KA=800, TA=0.04, VRMAX=5.32, VRMIN=-4.05, KE=1,
      TE=0.44, KF=0.0667, TF1=2, TF2=0.44, E1=6.5, SE1=0.054, E2=8, SE2=0.202),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=1, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={498,-94}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.GENROU G7000_6(P=0.611, Q=G7000_1.q0, regulates=false, rating=1278, Tpd0=10,
    Tppd0=0.05, Tpq0=1, Tppq0=0.05, H=5.5, Xd=2.22, Xq=2.13, Xpd=0.36, Xpq=0.468, Xpp=0.225,
    Xl=0.1688, S10=0.1089, S12=0.378, v_ref=G7000_6_v_ref, p_ref=G7000_6_p_ref, open=G7000_6_open,
    redeclare Exciters.IEEET2 exciter(TR=0, KA=800, TA=0.04, VRMAX=5.32, VRMIN=-4.05, KE=1,
      TE=0.44, KF=0.0667, TF1=2, TF2=0.44, E1=6.5, SE1=0.054, E2=8, SE2=0.202),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=1, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={490,-72}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.GENROU G7000_7(P=0.611, Q=G7000_1.q0, regulates=false, rating=1278, Tpd0=10,
    Tppd0=0.05, Tpq0=1, Tppq0=0.05, H=5.5, Xd=2.22, Xq=2.13, Xpd=0.36, Xpq=0.468, Xpp=0.225,
    Xl=0.1688, S10=0.1089, S12=0.378, v_ref=G7000_7_v_ref, p_ref=G7000_7_p_ref, open=G7000_7_open,
    redeclare Exciters.IEEET2 exciter(TR=0, KA=800, TA=0.04, VRMAX=5.32, VRMIN=-4.05, KE=1,
      TE=0.44, KF=0.0667, TF1=2, TF2=0.44, E1=6.5, SE1=0.054, E2=8, SE2=0.202),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=1, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={512,-82}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.GENROU G7000_8(P=0.611, Q=G7000_1.q0, regulates=false, rating=1278, Tpd0=10,
    Tppd0=0.05, Tpq0=1, Tppq0=0.05, H=5.5, Xd=2.22, Xq=2.13, Xpd=0.36, Xpq=0.468, Xpp=0.225,
    Xl=0.1688, S10=0.1089, S12=0.378, v_ref=G7000_8_v_ref, p_ref=G7000_8_p_ref, open=G7000_8_open,
    redeclare Exciters.IEEET2 exciter(TR=0, KA=800, TA=0.04, VRMAX=5.32, VRMIN=-4.05, KE=1,
      TE=0.44, KF=0.0667, TF1=2, TF2=0.44, E1=6.5, SE1=0.054, E2=8, SE2=0.202),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=1, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={446,-172}, extent={{-10,-10},{10,10}})));
  Machines.GENROU G7000_9(P=0.611, Q=G7000_1.q0, regulates=false, rating=1278, Tpd0=10,
    Tppd0=0.05, Tpq0=1, Tppq0=0.05, H=5.5, Xd=2.22, Xq=2.13, Xpd=0.36, Xpq=0.468, Xpp=0.225,
    Xl=0.1688, S10=0.1089, S12=0.378, v_ref=G7000_9_v_ref, p_ref=G7000_9_p_ref, open=G7000_9_open,
    redeclare Exciters.IEEET2 exciter(TR=0, KA=800, TA=0.04, VRMAX=5.32, VRMIN=-4.05, KE=1,
      TE=0.44, KF=0.0667, TF1=2, TF2=0.44, E1=6.5, SE1=0.054, E2=8, SE2=0.202),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=1, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={508,-130}, extent={{-10,-10},{10,10}}, rotation=90)));

  Machines.GENSAL G7100_1(P=0.533, Q=0.1234666521, V=1, leads=true, Tpd0=5, Tppd0=0.06, Tppq0=0.1,
    H=3.2, Xd=0.75, Xq=0.5, Xpd=0.25, Xpp=0.15385, Xl=0.11538, S10=0.10239, S12=0.2742,
    v_ref=G7100_1_v_ref, p_ref=G7100_1_p_ref, open=G7100_1_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=61, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.1, GMAX=1,
      GMIN=0, TW=1, At=1.01, Dturb=0.5, qNL=0.1),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={372,-38}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.GENSAL G7100_2(P=0.533, Q=G7100_1.q0, regulates=false, Tpd0=5, Tppd0=0.06, Tppq0=0.1,
    H=3.2, Xd=0.75, Xq=0.5, Xpd=0.25, Xpp=0.15385, Xl=0.11538, S10=0.10239, S12=0.2742,
    v_ref=G7100_2_v_ref, p_ref=G7100_2_p_ref, open=G7100_2_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=61, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.1, GMAX=1,
      GMIN=0, TW=1, At=1.01, Dturb=0.5, qNL=0.1),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={360,-90}, extent={{-10,-10},{10,10}}, rotation=90)));
  Machines.GENSAL G7100_3(P=0.533, Q=G7100_1.q0, regulates=false, Tpd0=5, Tppd0=0.06, Tppq0=0.1,
    H=3.2, Xd=0.75, Xq=0.5, Xpd=0.25, Xpp=0.15385, Xl=0.11538, S10=0.10239, S12=0.2742,
    v_ref=G7100_3_v_ref, p_ref=G7100_3_p_ref, open=G7100_3_open,
    redeclare Exciters.SCRX exciter(TA_TB=0.25385, TB=13, K=61, TE=0.05, EMIN=0, EMAX=4,
      CSWITCH=1, rc_rfd=0),
    redeclare Governors.HYGOV governor(R=0.06, r=0.4, Tr=5, Tf=0.05, Tg=0.2, VELM=0.1, GMAX=1,
      GMIN=0, TW=1, At=1.01, Dturb=0.5, qNL=0.1),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={332,-168}, extent={{-10,-10},{10,10}})));

  Machines.GENROU G8500_1(P=0.1, Q=0.3313799288, V=1.02, leads=true, rating=1300, Tpd0=10,
    Tppd0=0.05, Tpq0=1, Tppq0=0.05, H=7, Xd=2.42, Xq=2, Xpd=0.23, Xpq=0.4108, Xpp=0.17062,
    Xl=0.14812, S10=0.1089, S12=0.37795, v_ref=G8500_1_v_ref, p_ref=G8500_1_p_ref,
    open=G8500_1_open,
    redeclare Exciters.SCRX exciter(TA_TB=0, TB=0.04, K=10, TE=0.04, EMIN=0, EMAX=5, CSWITCH=1,
      rc_rfd=0),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={42,260}, extent={{-10,-10},{10,10}}, rotation=270)));
  Machines.GENROU G8500_2(P=0.1, Q=G8500_1.q0, regulates=false, rating=1300, Tpd0=10, Tppd0=0.05,
    Tpq0=1, Tppq0=0.05, H=7, Xd=2.42, Xq=2, Xpd=0.23, Xpq=0.4108, Xpp=0.17062, Xl=0.14812,
    S10=0.1089, S12=0.37795, v_ref=G8500_2_v_ref, p_ref=G8500_2_p_ref, open=G8500_2_open,
    redeclare Exciters.SCRX exciter(TA_TB=0, TB=0.04, K=10, TE=0.04, EMIN=0, EMAX=5, CSWITCH=1,
      rc_rfd=0),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={100,278}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.GENROU G8500_3(P=0.1, Q=G8500_1.q0, regulates=false, rating=1300, Tpd0=10, Tppd0=0.05,
    Tpq0=1, Tppq0=0.05, H=7, Xd=2.42, Xq=2, Xpd=0.23, Xpq=0.4108, Xpp=0.17062, Xl=0.14812,
    S10=0.1089, S12=0.37795, v_ref=G8500_3_v_ref, p_ref=G8500_3_p_ref, open=G8500_3_open,
    redeclare Exciters.SCRX exciter(TA_TB=0, TB=0.04, K=10, TE=0.04, EMIN=0, EMAX=5, CSWITCH=1,
      rc_rfd=0),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={70,236}, extent={{-10,-10},{10,10}}, rotation=270)));
  Machines.GENROU G8500_4(P=0.1, Q=G8500_1.q0, regulates=false, rating=1300, Tpd0=10, Tppd0=0.05,
    Tpq0=1, Tppq0=0.05, H=7, Xd=2.42, Xq=2, Xpd=0.23, Xpq=0.4108, Xpp=0.17062, Xl=0.14812,
    S10=0.1089, S12=0.37795, v_ref=G8500_4_v_ref, p_ref=G8500_4_p_ref, open=G8500_4_open,
    redeclare Exciters.SCRX exciter(TA_TB=0, TB=0.04, K=10, TE=0.04, EMIN=0, EMAX=5, CSWITCH=1,
      rc_rfd=0),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={64,270}, extent={{-10,-10},{10,10}}, rotation=180)));
  Machines.GENROU G8500_5(P=0.1, Q=G8500_1.q0, regulates=false, rating=1300, Tpd0=10, Tppd0=0.05,
    Tpq0=1, Tppq0=0.05, H=7, Xd=2.42, Xq=2, Xpd=0.23, Xpq=0.4108, Xpp=0.17062, Xl=0.14812,
    S10=0.1089, S12=0.37795, v_ref=G8500_5_v_ref, p_ref=G8500_5_p_ref, open=G8500_5_open,
    redeclare Exciters.SCRX exciter(TA_TB=0, TB=0.04, K=10, TE=0.04, EMIN=0, EMAX=5, CSWITCH=1,
      rc_rfd=0),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={144,248}, extent={{-10,-10},{10,10}}, rotation=90)));
  Machines.GENROU G8500_6(P=0.1, Q=G8500_1.q0, regulates=false, rating=1300, Tpd0=10, Tppd0=0.05,
    Tpq0=1, Tppq0=0.05, H=7, Xd=2.42, Xq=2, Xpd=0.23, Xpq=0.4108, Xpp=0.17062, Xl=0.14812,
    S10=0.1089, S12=0.37795, v_ref=G8500_6_v_ref, p_ref=G8500_6_p_ref, open=G8500_6_open,
    redeclare Exciters.SCRX exciter(TA_TB=0, TB=0.04, K=10, TE=0.04, EMIN=0, EMAX=5, CSWITCH=1,
      rc_rfd=0),
    redeclare Governors.IEESGO governor(T1=0.01, T2=0, T3=0.15, T4=0.3, T5=8, T6=0.4, K1=0,
      K2=0.7, K3=0.43, PMAX=1, PMIN=0),
    redeclare Stabilizers.STAB2A stabilizer(K2=1, T2=4.5, K3=0, T3=2, K4=0.55, K5=1, T5=0.01,
      HLIM=0.03))
    annotation (Placement(transformation(origin={94,254}, extent={{-10,-10},{10,10}}, rotation=180)));

  Converters.VSC prober(T=0, P_max=1000, Q_max=1000, q_ref=probe)
    annotation (Placement(transformation(origin={-376,-372}, extent={{-10,-10},{10,10}})));
  Converters.VSC disturbance(T=0, P_max=1000, Q_max=1000, q_ref=noise)
    annotation (Placement(transformation(origin={642,-168}, extent={{-10,-10},{10,10}}, rotation=90)));

equation
  connect(line3000_3115.from, bus3000.pin) annotation (Line(points={{280,56},{316,86}}));
  connect(line3000_3115.to, bus3115.pin) annotation (Line(points={{280,36},{250,-14}}));
  connect(line3000_3245_1.from, bus3000.pin) annotation (Line(points={{296,44},{316,86}}));
  connect(line3000_3245_1.to, bus3245.pin) annotation (Line(points={{296,24},{266,-42}}));
  connect(line3000_3245_2.from, bus3000.pin) annotation (Line(points={{312,36},{316,86}}));
  connect(line3000_3245_2.to, bus3245.pin) annotation (Line(points={{312,16},{266,-42}}));
  connect(line3020_3000.from, bus3020.pin) annotation (Line(points={{390,108},{426,140}}));
  connect(line3020_3000.to, bus3000.pin) annotation (Line(points={{370,108},{316,86}}));
  connect(line3100_3115.from, bus3100.pin) annotation (Line(points={{178,12},{136,20}}));
  connect(line3100_3115.to, bus3115.pin) annotation (Line(points={{198,12},{250,-14}}));
  connect(line3100_3359_1.from, bus3100.pin) annotation (Line(points={{86,48},{136,20}}));
  connect(line3100_3359_1.to, bus3359.pin) annotation (Line(points={{66,48},{32,112}}));
  connect(line3100_3359_2.from, bus3100.pin) annotation (Line(points={{92,58},{136,20}}));
  connect(line3100_3359_2.to, bus3359.pin) annotation (Line(points={{72,58},{32,112}}));
  connect(line3100_3249.from, bus3100.pin) annotation (Line(points={{156,-38},{136,20}}));
  connect(line3100_3249.to, bus3249.pin) annotation (Line(points={{156,-58},{206,-104}}));
  connect(line3115_6701.from, bus3115.pin) annotation (Line(points={{198,-42},{250,-14}}));
  connect(line3115_6701.to, bus6701.pin) annotation (Line(points={{198,-62},{152,-126}}));
  connect(line3115_3245.from, bus3115.pin) annotation (Line(points={{240,-26},{250,-14}}));
  connect(line3115_3245.to, bus3245.pin) annotation (Line(points={{240,-46},{266,-42}}));
  connect(line3200_3100_1.from, bus3200.pin) annotation (Line(points={{142,76},{146,124}}));
  connect(line3200_3100_1.to, bus3100.pin) annotation (Line(points={{142,56},{136,20}}));
  connect(line3200_3100_2.from, bus3200.pin) annotation (Line(points={{160,82},{146,124}}));
  connect(line3200_3100_2.to, bus3100.pin) annotation (Line(points={{160,62},{136,20}}));
  connect(line3200_3100_3.from, bus3200.pin) annotation (Line(points={{176,86},{146,124}}));
  connect(line3200_3100_3.to, bus3100.pin) annotation (Line(points={{176,66},{136,20}}));
  connect(line3200_3359.from, bus3200.pin) annotation (Line(points={{96,114},{146,124}}));
  connect(line3200_3359.to, bus3359.pin) annotation (Line(points={{76,114},{32,112}}));
  connect(line3249_3115.from, bus3249.pin) annotation (Line(points={{230,-74},{206,-104}}));
  connect(line3249_3115.to, bus3115.pin) annotation (Line(points={{230,-54},{250,-14}}));
  connect(line3249_7100.from, bus3249.pin) annotation (Line(points={{266,-116},{206,-104}}));
  connect(line3249_7100.to, bus7100.pin) annotation (Line(points={{286,-116},{340,-106}}));
  connect(line3300_3000_1.from, bus3300.pin) annotation (Line(points={{282,160},{236,196}}));
  connect(line3300_3000_1.to, bus3000.pin) annotation (Line(points={{282,140},{316,86}}));
  connect(line3300_3000_2.from, bus3300.pin) annotation (Line(points={{272,152},{236,196}}));
  connect(line3300_3000_2.to, bus3000.pin) annotation (Line(points={{272,132},{316,86}}));
  connect(line3300_3200.from, bus3300.pin) annotation (Line(points={{208,156},{236,196}}));
  connect(line3300_3200.to, bus3200.pin) annotation (Line(points={{188,156},{146,124}}));
  connect(line5100_6500.from, bus5100.pin) annotation (Line(points={{-66,-130},{-106,-98}}));
  connect(line5100_6500.to, bus6500.pin) annotation (Line(points={{-46,-130},{-6,-180}}));
  connect(line5101_3359_1.from, bus5101.pin) annotation (Line(points={{-46,70},{-98,54}}));
  connect(line5101_3359_1.to, bus3359.pin) annotation (Line(points={{-26,70},{32,112}}));
  connect(line5101_3359_2.from, bus5101.pin) annotation (Line(points={{-52,82},{-98,54}}));
  connect(line5101_3359_2.to, bus3359.pin) annotation (Line(points={{-32,82},{32,112}}));
  connect(line5102_5101.from, bus5102.pin) annotation (Line(points={{-168,74},{-214,104}}));
  connect(line5102_5101.to, bus5101.pin) annotation (Line(points={{-148,74},{-98,54}}));
  connect(line5102_5103.from, bus5102.pin) annotation (Line(points={{-196,144},{-214,104}}));
  connect(line5102_5103.to, bus5103.pin) annotation (Line(points={{-176,144},{-148,170}}));
  connect(line5103_5101.from, bus5103.pin) annotation (Line(points={{-126,122},{-148,170}}));
  connect(line5103_5101.to, bus5101.pin) annotation (Line(points={{-126,102},{-98,54}}));
  connect(line5300_6100.from, bus5300.pin) annotation (Line(points={{-510,152},{-486,202}}));
  connect(line5300_6100.to, bus6100.pin) annotation (Line(points={{-510,132},{-532,74}}));
  connect(line5301_5304.from, bus5301.pin) annotation (Line(points={{-320,218},{-368,200}}));
  connect(line5301_5304.to, bus5304.pin) annotation (Line(points={{-300,218},{-244,232}}));
  connect(line5301_6001.from, bus5301.pin) annotation (Line(points={{-358,152},{-368,200}}));
  connect(line5301_6001.to, bus6001.pin) annotation (Line(points={{-358,132},{-342,82}}));
  connect(line5304_5103_1.from, bus5304.pin) annotation (Line(points={{-186,228},{-244,232}}));
  connect(line5304_5103_1.to, bus5103.pin) annotation (Line(points={{-166,228},{-148,170}}));
  connect(line5304_5103_2.from, bus5304.pin) annotation (Line(points={{-198,216},{-244,232}}));
  connect(line5304_5103_2.to, bus5103.pin) annotation (Line(points={{-178,216},{-148,170}}));
  connect(line5304_5102.from, bus5304.pin) annotation (Line(points={{-234,188},{-244,232}}));
  connect(line5304_5102.to, bus5102.pin) annotation (Line(points={{-234,168},{-214,104}}));
  connect(line5305_5304_1.from, bus5305.pin) annotation (Line(points={{-266,292},{-314,298}}));
  connect(line5305_5304_1.to, bus5304.pin) annotation (Line(points={{-246,292},{-244,232}}));
  connect(line5305_5304_2.from, bus5305.pin) annotation (Line(points={{-284,270},{-314,298}}));
  connect(line5305_5304_2.to, bus5304.pin) annotation (Line(points={{-264,270},{-244,232}}));
  connect(line5305_5301.from, bus5305.pin) annotation (Line(points={{-360,272},{-314,298}}));
  connect(line5305_5301.to, bus5301.pin) annotation (Line(points={{-360,252},{-368,200}}));
  connect(line5400_5500.from, bus5400.pin) annotation (Line(points={{-282,-138},{-334,-114}}));
  connect(line5400_5500.to, bus5500.pin) annotation (Line(points={{-262,-138},{-224,-164}}));
  connect(line5401_5501.from, bus5401.pin) annotation (Line(points={{-230,-24},{-272,-18}}));
  connect(line5401_5501.to, bus5501.pin) annotation (Line(points={{-210,-24},{-174,-48}}));
  connect(line5402_6001.from, bus5402.pin) annotation (Line(points={{-336,36},{-326,-14}}));
  connect(line5402_6001.to, bus6001.pin) annotation (Line(points={{-336,56},{-342,82}}));
  connect(line5500_5100.from, bus5500.pin) annotation (Line(points={{-178,-136},{-224,-164}}));
  connect(line5500_5100.to, bus5100.pin) annotation (Line(points={{-158,-136},{-106,-98}}));
  connect(line5501_5101.from, bus5501.pin) annotation (Line(points={{-134,-4},{-174,-48}}));
  connect(line5501_5101.to, bus5101.pin) annotation (Line(points={{-134,16},{-98,54}}));
  connect(line5600_5620.from, bus5600.pin) annotation (Line(points={{-498,-172},{-472,-120}}));
  connect(line5600_5620.to, bus5620.pin) annotation (Line(points={{-498,-192},{-534,-226}}));
  connect(line5601_5600.from, bus5601.pin) annotation (Line(points={{-466,-46},{-442,14}}));
  connect(line5601_5600.to, bus5600.pin) annotation (Line(points={{-466,-66},{-472,-120}}));
  connect(line5602_5401.from, bus5602.pin) annotation (Line(points={{-324,-42},{-350,-88}}));
  connect(line5602_5401.to, bus5401.pin) annotation (Line(points={{-304,-42},{-272,-18}}));
  connect(line5603_5600.from, bus5603.pin) annotation (Line(points={{-406,-166},{-354,-200}}));
  connect(line5603_5600.to, bus5600.pin) annotation (Line(points={{-426,-166},{-472,-120}}));
  connect(line5603_5610.from, bus5603.pin) annotation (Line(points={{-380,-250},{-354,-200}}));
  connect(line5603_5610.to, bus5610.pin) annotation (Line(points={{-380,-270},{-390,-316}}));
  connect(line5603_5500.from, bus5603.pin) annotation (Line(points={{-288,-196},{-354,-200}}));
  connect(line5603_5500.to, bus5500.pin) annotation (Line(points={{-268,-196},{-224,-164}}));
  connect(line6000_5400.from, bus6000.pin) annotation (Line(points={{-384,-50},{-422,-14}}));
  connect(line6000_5400.to, bus5400.pin) annotation (Line(points={{-384,-70},{-334,-114}}));
  connect(line6000_5600.from, bus6000.pin) annotation (Line(points={{-450,-58},{-422,-14}}));
  connect(line6000_5600.to, bus5600.pin) annotation (Line(points={{-450,-78},{-472,-120}}));
  connect(line6001_5102.from, bus6001.pin) annotation (Line(points={{-292,94},{-342,82}}));
  connect(line6001_5102.to, bus5102.pin) annotation (Line(points={{-272,94},{-214,104}}));
  connect(line6001_5401.from, bus6001.pin) annotation (Line(points={{-306,48},{-342,82}}));
  connect(line6001_5401.to, bus5401.pin) annotation (Line(points={{-306,28},{-272,-18}}));
  connect(line6100_6000.from, bus6100.pin) annotation (Line(points={{-488,30},{-532,74}}));
  connect(line6100_6000.to, bus6000.pin) annotation (Line(points={{-468,30},{-422,-14}}));
  connect(line6500_3244.from, bus6500.pin) annotation (Line(points={{42,-132},{-6,-180}}));
  connect(line6500_3244.to, bus3244.pin) annotation (Line(points={{62,-132},{116,-102}}));
  connect(line6500_6700_1.from, bus6500.pin) annotation (Line(points={{24,-224},{-6,-180}}));
  connect(line6500_6700_1.to, bus6700.pin) annotation (Line(points={{44,-224},{86,-246}}));
  connect(line6500_6700_2.from, bus6500.pin) annotation (Line(points={{36,-204},{-6,-180}}));
  connect(line6500_6700_2.to, bus6700.pin) annotation (Line(points={{56,-204},{86,-246}}));
  connect(line6700_3701.from, bus6700.pin) annotation (Line(points={{130,-258},{86,-246}}));
  connect(line6700_3701.to, bus3701.pin) annotation (Line(points={{150,-258},{192,-236}}));
  connect(line7010_7000.from, bus7010.pin) annotation (Line(points={{498,-224},{514,-270}}));
  connect(line7010_7000.to, bus7000.pin) annotation (Line(points={{498,-204},{470,-142}}));
  connect(line7020_7000.from, bus7020.pin) annotation (Line(points={{552,-138},{598,-134}}));
  connect(line7020_7000.to, bus7000.pin) annotation (Line(points={{532,-138},{470,-142}}));
  connect(line7100_7000_1.from, bus7100.pin) annotation (Line(points={{390,-136},{340,-106}}));
  connect(line7100_7000_1.to, bus7000.pin) annotation (Line(points={{410,-136},{470,-142}}));
  connect(line7100_7000_2.from, bus7100.pin) annotation (Line(points={{398,-112},{340,-106}}));
  connect(line7100_7000_2.to, bus7000.pin) annotation (Line(points={{418,-112},{470,-142}}));
  connect(line7100_7000_3.from, bus7100.pin) annotation (Line(points={{394,-124},{340,-106}}));
  connect(line7100_7000_3.to, bus7000.pin) annotation (Line(points={{414,-124},{470,-142}}));
  connect(line7100_3115.from, bus7100.pin) annotation (Line(points={{308,-62},{340,-106}}));
  connect(line7100_3115.to, bus3115.pin) annotation (Line(points={{308,-42},{250,-14}}));
  connect(line8500_3300_1.from, bus8500.pin) annotation (Line(points={{162,208},{102,224}}));
  connect(line8500_3300_1.to, bus3300.pin) annotation (Line(points={{182,208},{236,196}}));
  connect(line8500_3300_2.from, bus8500.pin) annotation (Line(points={{166,220},{102,224}}));
  connect(line8500_3300_2.to, bus3300.pin) annotation (Line(points={{186,220},{236,196}}));
  connect(line8500_3200.from, bus8500.pin) annotation (Line(points={{132,192},{102,224}}));
  connect(line8500_3200.to, bus3200.pin) annotation (Line(points={{132,172},{146,124}}));
  connect(line8500_3359_1.from, bus8500.pin) annotation (Line(points={{62,184},{102,224}}));
  connect(line8500_3359_1.to, bus3359.pin) annotation (Line(points={{62,164},{32,112}}));
  connect(line8500_3359_2.from, bus8500.pin) annotation (Line(points={{74,176},{102,224}}));
  connect(line8500_3359_2.to, bus3359.pin) annotation (Line(points={{74,156},{32,112}}));
  connect(line8600_8500.from, bus8600.pin) annotation (Line(points={{76,306},{58,354}}));
  connect(line8600_8500.to, bus8500.pin) annotation (Line(points={{76,286},{102,224}}));
  connect(line8700_8500.from, bus8700.pin) annotation (Line(points={{126,306},{146,354}}));
  connect(line8700_8500.to, bus8500.pin) annotation (Line(points={{126,286},{102,224}}));
  connect(transformer3244_3245.from, bus3244.pin) annotation (Line(points={{168,-78},{116,-102}}));
  connect(transformer3244_3245.to, bus3245.pin) annotation (Line(points={{188,-78},{266,-42}}));
  connect(transformer3359_3360.from, bus3359.pin) annotation (Line(points={{-2,158},{32,112}}));
  connect(transformer3359_3360.to, bus3360.pin) annotation (Line(points={{-2,178},{-12,230}}));
  connect(transformer3701_3249.from, bus3701.pin) annotation (Line(points={{202,-186},{192,-236}}));
  connect(transformer3701_3249.to, bus3249.pin) annotation (Line(points={{202,-166},{206,-104}}));
  connect(transformer5101_5100.from, bus5101.pin) annotation (Line(points={{-94,-10},{-98,54}}));
  connect(transformer5101_5100.to, bus5100.pin) annotation (Line(points={{-94,-30},{-106,-98}}));
  connect(transformer5300_5301.from, bus5300.pin) annotation (Line(points={{-438,214},{-486,202}}));
  connect(transformer5300_5301.to, bus5301.pin) annotation (Line(points={{-418,214},{-368,200}}));
  connect(transformer5400_5401.from, bus5400.pin) annotation (Line(points={{-290,-82},{-334,-114}}));
  connect(transformer5400_5401.to, bus5401.pin) annotation (Line(points={{-290,-62},{-272,-18}}));
  connect(transformer5400_5402.from, bus5400.pin) annotation (Line(points={{-340,-82},{-334,-114}}));
  connect(transformer5400_5402.to, bus5402.pin) annotation (Line(points={{-340,-62},{-326,-14}}));
  connect(transformer5500_5501.from, bus5500.pin) annotation (Line(points={{-202,-120},{-224,-164}}));
  connect(transformer5500_5501.to, bus5501.pin) annotation (Line(points={{-202,-100},{-174,-48}}));
  connect(transformer5601_6001.from, bus5601.pin) annotation (Line(points={{-408,66},{-442,14}}));
  connect(transformer5601_6001.to, bus6001.pin) annotation (Line(points={{-388,66},{-342,82}}));
  connect(transformer5603_5602.from, bus5603.pin) annotation (Line(points={{-352,-160},{-354,-200}}));
  connect(transformer5603_5602.to, bus5602.pin) annotation (Line(points={{-352,-140},{-350,-88}}));
  connect(transformer6000_6001.from, bus6000.pin) annotation (Line(points={{-382,22},{-422,-14}}));
  connect(transformer6000_6001.to, bus6001.pin) annotation (Line(points={{-382,42},{-342,82}}));
  connect(transformer6700_6701.from, bus6700.pin) annotation (Line(points={{126,-200},{86,-246}}));
  connect(transformer6700_6701.to, bus6701.pin) annotation (Line(points={{126,-180},{152,-126}}));
  connect(load3000_1.pin, bus3000.pin) annotation (Line(points={{340,122},{316,86}}));
  connect(load3000_2.pin, bus3000.pin) annotation (Line(points={{350,54},{316,86}}));
  connect(load3000_3.pin, bus3000.pin) annotation (Line(points={{366,64},{316,86}}));
  connect(load3020.pin, bus3020.pin) annotation (Line(points={{456,178},{426,140}}));
  connect(load3100.pin, bus3100.pin) annotation (Line(points={{114,-10},{136,20}}));
  connect(load3115.pin, bus3115.pin) annotation (Line(points={{230,22},{250,-14}}));
  connect(load3249.pin, bus3249.pin) annotation (Line(points={{172,-102},{206,-104}}));
  connect(load3300_1.pin, bus3300.pin) annotation (Line(points={{284,222},{236,196}}));
  connect(load3300_2.pin, bus3300.pin) annotation (Line(points={{242,244},{236,196}}));
  connect(load3359_1.pin, bus3359.pin) annotation (Line(points={{26,132},{32,112}}));
  connect(load3359_2.pin, bus3359.pin) annotation (Line(points={{16,126},{32,112}}));
  connect(load3359_3.pin, bus3359.pin) annotation (Line(points={{-6,108},{32,112}}));
  connect(load3359_4.pin, bus3359.pin) annotation (Line(points={{44,94},{32,112}}));
  connect(load3360.pin, bus3360.pin) annotation (Line(points={{-14,276},{-12,230}}));
  connect(load5100.pin, bus5100.pin) annotation (Line(points={{-132,-78},{-106,-98}}));
  connect(load5300.pin, bus5300.pin) annotation (Line(points={{-530,226},{-486,202}}));
  connect(load5400.pin, bus5400.pin) annotation (Line(points={{-378,-134},{-334,-114}}));
  connect(load5500_1.pin, bus5500.pin) annotation (Line(points={{-196,-194},{-224,-164}}));
  connect(load5500_2.pin, bus5500.pin) annotation (Line(points={{-212,-216},{-224,-164}}));
  connect(load5600_1.pin, bus5600.pin) annotation (Line(points={{-524,-140},{-472,-120}}));
  connect(load5600_2.pin, bus5600.pin) annotation (Line(points={{-488,-138},{-472,-120}}));
  connect(load5610.pin, bus5610.pin) annotation (Line(points={{-426,-350},{-390,-316}}));
  connect(load5620.pin, bus5620.pin) annotation (Line(points={{-564,-264},{-534,-226}}));
  connect(load6100_1.pin, bus6100.pin) annotation (Line(points={{-510,92},{-532,74}}));
  connect(load6100_2.pin, bus6100.pin) annotation (Line(points={{-580,92},{-532,74}}));
  connect(load6500_1.pin, bus6500.pin) annotation (Line(points={{-32,-180},{-6,-180}}));
  connect(load6500_2.pin, bus6500.pin) annotation (Line(points={{-52,-192},{-6,-180}}));
  connect(load6500_3.pin, bus6500.pin) annotation (Line(points={{10,-148},{-6,-180}}));
  connect(load6700.pin, bus6700.pin) annotation (Line(points={{62,-290},{86,-246}}));
  connect(load7000_1.pin, bus7000.pin) annotation (Line(points={{498,-160},{470,-142}}));
  connect(load7000_2.pin, bus7000.pin) annotation (Line(points={{468,-202},{470,-142}}));
  connect(load7000_3.pin, bus7000.pin) annotation (Line(points={{480,-120},{470,-142}}));
  connect(load7000_4.pin, bus7000.pin) annotation (Line(points={{444,-192},{470,-142}}));
  connect(load7000_5.pin, bus7000.pin) annotation (Line(points={{508,-180},{470,-142}}));
  connect(load7010.pin, bus7010.pin) annotation (Line(points={{542,-306},{514,-270}}));
  connect(load7020.pin, bus7020.pin) annotation (Line(points={{630,-94},{598,-134}}));
  connect(load7100_1.pin, bus7100.pin) annotation (Line(points={{366,-68},{340,-106}}));
  connect(load7100_2.pin, bus7100.pin) annotation (Line(points={{340,-136},{340,-106}}));
  connect(load8500_1.pin, bus8500.pin) annotation (Line(points={{58,242},{102,224}}));
  connect(load8500_2.pin, bus8500.pin) annotation (Line(points={{122,224},{102,224}}));
  connect(load8500_3.pin, bus8500.pin) annotation (Line(points={{130,254},{102,224}}));
  connect(load8600.pin, bus8600.pin) annotation (Line(points={{66,400},{58,354}}));
  connect(load8700.pin, bus8700.pin) annotation (Line(points={{146,396},{146,354}}));
  connect(shunt5101.pin, bus5101.pin) annotation (Line(points={{-108,38},{-98,54}}));
  connect(shunt5102.pin, bus5102.pin) annotation (Line(points={{-226,116},{-214,104}}));
  connect(shunt5401.pin, bus5401.pin) annotation (Line(points={{-248,12},{-272,-18}}));
  connect(shunt5500.pin, bus5500.pin) annotation (Line(points={{-196,-204},{-224,-164}}));
  connect(shunt5501.pin, bus5501.pin) annotation (Line(points={{-146,-74},{-174,-48}}));
  connect(shunt5603.pin, bus5603.pin) annotation (Line(points={{-338,-232},{-354,-200}}));
  connect(shunt6001.pin, bus6001.pin) annotation (Line(points={{-368,112},{-342,82}}));
  connect(G3000_1.pin, bus3000.pin) annotation (Line(points={{356,78},{316,86}}));
  connect(G3000_2.pin, bus3000.pin) annotation (Line(points={{344,110},{316,86}}));
  connect(G3000_3.pin, bus3000.pin) annotation (Line(points={{296,108},{316,86}}));
  connect(G3115_1.pin, bus3115.pin) annotation (Line(points={{228,14},{250,-14}}));
  connect(G3115_2.pin, bus3115.pin) annotation (Line(points={{280,0},{250,-14}}));
  connect(G3115_3.pin, bus3115.pin) annotation (Line(points={{250,18},{250,-14}}));
  connect(G3245.pin, bus3245.pin) annotation (Line(points={{304,-86},{266,-42}}));
  connect(G3249_1.pin, bus3249.pin) annotation (Line(points={{156,-110},{206,-104}}));
  connect(G3249_2.pin, bus3249.pin) annotation (Line(points={{232,-146},{206,-104}}));
  connect(G3249_3.pin, bus3249.pin) annotation (Line(points={{164,-126},{206,-104}}));
  connect(G3249_4.pin, bus3249.pin) annotation (Line(points={{182,-140},{206,-104}}));
  connect(G3249_5.pin, bus3249.pin) annotation (Line(points={{166,-142},{206,-104}}));
  connect(G3249_6.pin, bus3249.pin) annotation (Line(points={{212,-142},{206,-104}}));
  connect(G3249_7.pin, bus3249.pin) annotation (Line(points={{234,-126},{206,-104}}));
  connect(G3300_1.pin, bus3300.pin) annotation (Line(points={{256,220},{236,196}}));
  connect(G3300_2.pin, bus3300.pin) annotation (Line(points={{278,246},{236,196}}));
  connect(G3300_3.pin, bus3300.pin) annotation (Line(points={{270,252},{236,196}}));
  connect(G3359_1.pin, bus3359.pin) annotation (Line(points={{8,64},{32,112}}));
  connect(G3359_2.pin, bus3359.pin) annotation (Line(points={{-4,146},{32,112}}));
  connect(G3359_3.pin, bus3359.pin) annotation (Line(points={{8,84},{32,112}}));
  connect(G3359_4.pin, bus3359.pin) annotation (Line(points={{8,90},{32,112}}));
  connect(G3359_5.pin, bus3359.pin) annotation (Line(points={{-16,126},{32,112}}));
  connect(G3359_6.pin, bus3359.pin) annotation (Line(points={{30,70},{32,112}}));
  connect(G5100.pin, bus5100.pin) annotation (Line(points={{-110,-76},{-106,-98}}));
  connect(G5300_1.pin, bus5300.pin) annotation (Line(points={{-494,250},{-486,202}}));
  connect(G5300_2.pin, bus5300.pin) annotation (Line(points={{-524,240},{-486,202}}));
  connect(G5400_1.pin, bus5400.pin) annotation (Line(points={{-344,-156},{-334,-114}}));
  connect(G5400_2.pin, bus5400.pin) annotation (Line(points={{-378,-158},{-334,-114}}));
  connect(G5500.pin, bus5500.pin) annotation (Line(points={{-230,-206},{-224,-164}}));
  connect(G5600_1.pin, bus5600.pin) annotation (Line(points={{-532,-114},{-472,-120}}));
  connect(G5600_2.pin, bus5600.pin) annotation (Line(points={{-510,-92},{-472,-120}}));
  connect(G6000.pin, bus6000.pin) annotation (Line(points={{-448,0},{-422,-14}}));
  connect(G6100_1.pin, bus6100.pin) annotation (Line(points={{-538,104},{-532,74}}));
  connect(G6100_2.pin, bus6100.pin) annotation (Line(points={{-564,32},{-532,74}}));
  connect(G6100_3.pin, bus6100.pin) annotation (Line(points={{-578,48},{-532,74}}));
  connect(G6100_4.pin, bus6100.pin) annotation (Line(points={{-568,112},{-532,74}}));
  connect(G6100_5.pin, bus6100.pin) annotation (Line(points={{-538,44},{-532,74}}));
  connect(G6500_1.pin, bus6500.pin) annotation (Line(points={{-10,-152},{-6,-180}}));
  connect(G6500_2.pin, bus6500.pin) annotation (Line(points={{-38,-232},{-6,-180}}));
  connect(G6500_3.pin, bus6500.pin) annotation (Line(points={{-22,-208},{-6,-180}}));
  connect(G6500_4.pin, bus6500.pin) annotation (Line(points={{-52,-218},{-6,-180}}));
  connect(G6700_1.pin, bus6700.pin) annotation (Line(points={{90,-300},{86,-246}}));
  connect(G6700_2.pin, bus6700.pin) annotation (Line(points={{116,-284},{86,-246}}));
  connect(G7000_1.pin, bus7000.pin) annotation (Line(points={{510,-104},{470,-142}}));
  connect(G7000_2.pin, bus7000.pin) annotation (Line(points={{470,-90},{470,-142}}));
  connect(G7000_3.pin, bus7000.pin) annotation (Line(points={{458,-114},{470,-142}}));
  connect(G7000_4.pin, bus7000.pin) annotation (Line(points={{488,-178},{470,-142}}));
  connect(G7000_5.pin, bus7000.pin) annotation (Line(points={{498,-104},{470,-142}}));
  connect(G7000_6.pin, bus7000.pin) annotation (Line(points={{490,-82},{470,-142}}));
  connect(G7000_7.pin, bus7000.pin) annotation (Line(points={{512,-92},{470,-142}}));
  connect(G7000_8.pin, bus7000.pin) annotation (Line(points={{446,-162},{470,-142}}));
  connect(G7000_9.pin, bus7000.pin) annotation (Line(points={{498,-130},{470,-142}}));
  connect(G7100_1.pin, bus7100.pin) annotation (Line(points={{372,-48},{340,-106}}));
  connect(G7100_2.pin, bus7100.pin) annotation (Line(points={{350,-90},{340,-106}}));
  connect(G7100_3.pin, bus7100.pin) annotation (Line(points={{332,-158},{340,-106}}));
  connect(G8500_1.pin, bus8500.pin) annotation (Line(points={{52,260},{102,224}}));
  connect(G8500_2.pin, bus8500.pin) annotation (Line(points={{100,268},{102,224}}));
  connect(G8500_3.pin, bus8500.pin) annotation (Line(points={{80,236},{102,224}}));
  connect(G8500_4.pin, bus8500.pin) annotation (Line(points={{64,260},{102,224}}));
  connect(G8500_5.pin, bus8500.pin) annotation (Line(points={{134,248},{102,224}}));
  connect(G8500_6.pin, bus8500.pin) annotation (Line(points={{94,244},{102,224}}));
  connect(prober.pin, bus5610.pin) annotation (Line(points={{-376,-362},{-390,-316}}));
  connect(disturbance.pin, bus7020.pin) annotation (Line(points={{632,-168},{598,-134}}));

  annotation (
    Diagram(coordinateSystem(extent={{-682,-682},{682,682}})),
    Documentation(info="<html>
<p>An equivalent of the Nordic grid, at 50 Hz and on a base of 1000 MVA. It has 27 thermal units
(<code>GENROU</code> with <code>IEESGO</code>) and 34 hydro units (<code>GENSAL</code> with
<code>HYGOV</code>). The exciters are <code>SCRX</code>, <code>IEEET2</code> and <code>SEXS</code>,
and 42 units have the stabilizer <code>STAB2A</code>. Loads are constant current in P and constant
impedance in Q. As in the probing study's model, the turbines give power, not torque.</p>
<p>Source: the Nordic 44 equivalent of L. Vanfretti and others (Data in Brief, 2017), with the
dispatch and the data of S. Boersma and others, <i>Probing signal design for enhanced damping
estimation in power networks</i>, 2021.</p>
</html>"));
end Nordic44;
