within GridHarness.Exciters;
block Manual "A field voltage with no regulator: constant, unless K lets the set-point move it"
  extends Interfaces.Exciter;
  parameter Units.PerUnit K = 0 "Field voltage per change of the set-point";
equation
  efd = efd0 + K*vs;
end Manual;
