within GridHarness.Governors;
partial block Dispatched "A governor whose set-point holds the power flow"
  extends Interfaces.Governor;
protected
  parameter Units.PerUnit p_ref0(fixed=false) "Set-point change at the start";
  Units.PerUnit set_point = pm0 + p_ref - p_ref0 "Power in the steady state at nominal speed";
initial equation
  p_ref0 = p_ref;
end Dispatched;
