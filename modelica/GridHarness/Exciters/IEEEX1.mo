within GridHarness.Exciters;
block IEEEX1 "IEEE type DC1 of 1981: a DC exciter whose regulator has a firm supply"
  extends Compensated;
equation
  supply = 1;
end IEEEX1;
