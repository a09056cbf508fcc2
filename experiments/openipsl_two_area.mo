model ProbedTwoAreas "OpenIPSL's two-area example, with load noise and a battery at bus 9"
  extends OpenIPSL.Examples.TwoAreas.Two_Areas_PSSE(pwFault(t1=fault_at, t2=fault_at + fault_length));

  model Draw "Takes a power from a bus, in pu of the system's base"
    input Real P, Q;
    OpenIPSL.Interfaces.PwPin p;
  protected
    Real v2 = noEvent(max(p.vr^2 + p.vi^2, 0.7^2)) "Under 0.7 pu it acts as an impedance";
  equation
    p.ir = (P*p.vr + Q*p.vi)/v2;
    p.ii = (P*p.vi - Q*p.vr)/v2;
  end Draw;

  parameter Real fault_at(unit="s") = 1e9 "The example's own fault at bus 8; by default never";
  parameter Real fault_length(unit="s") = 0.1;
  parameter Real rating = 0.5 "Of the battery, in pu of 100 MW";
  parameter Real lag(unit="s") = 0.02 "Of the battery's power";
  input Real load7_noise, load9_noise "As shares of each load";
  input Real battery_p_ref "The probe and the controller's command, in pu";
  output Real battery_p(start=0, fixed=true) "Into the grid, in pu";
  Draw noise7(P=load7_noise*Load7.P_0/SysData.S_b, Q=load7_noise*Load7.Q_0/SysData.S_b);
  Draw noise9(P=load9_noise*Load9.P_0/SysData.S_b, Q=load9_noise*Load9.Q_0/SysData.S_b);
  Draw battery(P=-battery_p, Q=0);
equation
  lag*der(battery_p) = min(max(battery_p_ref, -rating), rating) - battery_p;
  connect(noise7.p, bus7.p);
  connect(noise9.p, bus9.p);
  connect(battery.p, bus9.p);
end ProbedTwoAreas;
