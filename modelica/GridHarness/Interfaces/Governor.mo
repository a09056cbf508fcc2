within GridHarness.Interfaces;
partial block Governor "Sets a machine's mechanical power"
  extends Control;
  Signal slip "Speed minus nominal speed";
  Signal p_ref "Change of the power set-point";
  Signal pm0 "Mechanical power that holds the power flow";
  output Units.PerUnit pm "Mechanical power";
end Governor;
