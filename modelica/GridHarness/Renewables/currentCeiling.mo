within GridHarness.Renewables;
function currentCeiling "Straight lines through up to four points, level beyond them. With none it is no limit"
  input Real v "Voltage";
  input Real voltages[4] "Rising voltages of the points; zeros fill the end";
  input Real currents[4] "Their currents";
  output Real y "Highest current";
algorithm
  y := if max(voltages) > 0 or currents[1] > 0 then currents[1] else 1e4;
  for k in 2:4 loop
    y := y + (if voltages[k] > 0 then currents[k] - currents[k - 1] else 0)
      *Blocks.ramp(v, voltages[k - 1], voltages[k]);
  end for;
end currentCeiling;
