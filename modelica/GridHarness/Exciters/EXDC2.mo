within GridHarness.Exciters;
block EXDC2 "IEEE type DC2 of 1981: a DC exciter whose regulator is fed from the terminals"
  extends Compensated;
equation
  supply = v;
end EXDC2;
