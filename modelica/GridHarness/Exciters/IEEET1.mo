within GridHarness.Exciters;
block IEEET1 "IEEE type 1 of 1968: a DC exciter with rate feedback from the field voltage"
  extends Rotating;
  parameter Units.Time TF = 0 "Rate feedback time constant";
  Blocks.Washout feedback(K=KF, T=TF, u=efd);
initial equation
  error0 = vr0/KA;
equation
  drive = error - feedback.y;
  supply = 1;
end IEEET1;
