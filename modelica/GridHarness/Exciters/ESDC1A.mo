within GridHarness.Exciters;
block ESDC1A "IEEE type DC1A of 1992: DC1 with a field voltage that cannot reverse"
  extends Compensated(final efd_min=0);
equation
  supply = 1;
end ESDC1A;
