within GridHarness.Governors;
block Manual "A constant mechanical power, to which the set-point change is added"
  extends Dispatched;
equation
  pm = set_point;
end Manual;
