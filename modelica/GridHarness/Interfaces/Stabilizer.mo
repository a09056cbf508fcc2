within GridHarness.Interfaces;
partial block Stabilizer "Adds a damping signal to a machine's voltage set-point"
  extends Control;
  Signal slip "Speed minus nominal speed";
  Signal pe "Electrical power";
  Signal pm "Mechanical power";
  Signal v "Terminal voltage magnitude";
  Signal vr "Terminal voltage, real part";
  Signal vi "Terminal voltage, imaginary part";
  output Units.PerUnit vs "Stabilizer signal";
end Stabilizer;
