within GridHarness.Renewables;
block REECB1 "The electrical control of a solar plant"
  extends Electrical;
equation
  injection = support;
  ip_max = ip_room;
  iq_max = iq_room;
end REECB1;
