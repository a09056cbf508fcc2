within GridHarness.Exciters;
block SEXS "The simplified excitation system"
  extends Simple;
initial equation
  error0 = efd0/K;
equation
  efd = regulator.y;
end SEXS;
