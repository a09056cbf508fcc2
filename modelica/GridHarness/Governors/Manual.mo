within GridHarness.Governors;
block Manual "A constant mechanical power, to which the set-point change is added"
  extends Interfaces.Governor;
protected
  parameter Units.PerUnit p_ref0(fixed=false) "Set-point change at the start";
initial equation
  p_ref0 = p_ref;
equation
  pm = pm0 + p_ref - p_ref0;
end Manual;
