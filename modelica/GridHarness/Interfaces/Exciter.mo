within GridHarness.Interfaces;
partial block Exciter "Sets a machine's field voltage"
  extends Control;
  Signal v "Terminal voltage magnitude";
  Signal vs "Stabilizer signal plus any change of the voltage set-point";
  input Units.PerUnit set_point = 0 "The part of vs that is a change of the set-point";
  Signal ifd "Field current";
  Signal vd "Terminal voltage, d axis";
  Signal vq "Terminal voltage, q axis";
  Signal id "Stator current, d axis";
  Signal iq "Stator current, q axis";
  Signal efd0 "Field voltage that holds the power flow";
  output Units.PerUnit efd(nominal=10) "Field voltage";
  annotation (Documentation(info="<html>
<p>The base of what fills a machine's slot <code>exciter</code>. A block that extends it gives the
field voltage <code>efd</code>, and its initial equations find the states and the reference at which
<code>efd = efd0</code>. All signals are per unit on the machine's rating. Most exciters extend
<code>Exciters.Regulated</code>, which adds the voltage error.</p>
</html>"));
end Exciter;
