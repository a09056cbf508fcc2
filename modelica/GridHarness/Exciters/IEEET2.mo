within GridHarness.Exciters;
block IEEET2 "IEEE type 2 of 1968: a rotating exciter with rate feedback from the regulator"
  extends Rotating;
  parameter Units.Time TF1 = 0 "Rate feedback time constant";
  parameter Units.Time TF2 = 0 "Second time constant of the rate feedback";
  Blocks.Lag feedbackLag(T=if TF1 > 0 then TF2 else 0, u=regulator.y, y(nominal=10));
  Blocks.Washout feedback(K=KF, T=if TF1 > 0 then TF1 else TF2, u=feedbackLag.y);
initial equation
  error0 = vr0/KA;
equation
  drive = error - feedback.y;
  supply = 1;
end IEEET2;
