within GridHarness.Exciters;
block ESDC2A "IEEE type DC2A of 1992: DC2 with a field voltage that cannot reverse"
  extends Compensated(final efd_min=0);
equation
  supply = v;
end ESDC2A;
