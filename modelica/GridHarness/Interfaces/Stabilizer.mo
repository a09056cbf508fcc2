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
  annotation (Documentation(info="<html>
<p>The base of what fills a machine's slot <code>stabilizer</code>. A block that extends it gives
the signal <code>vs</code>, which the exciter adds to its voltage error, and which is 0 at rest. The
powers are per unit on the machine's rating, and <code>pe</code> is the air-gap power.</p>
</html>"));
end Stabilizer;
