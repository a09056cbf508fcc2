within GridHarness.Exciters;
block Manual "A constant field voltage"
  extends Interfaces.Exciter;
equation
  efd = efd0;
end Manual;
