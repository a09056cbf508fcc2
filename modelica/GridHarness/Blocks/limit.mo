within GridHarness.Blocks;
function limit "Clamp a value"
  input Real u "Value";
  input Real lower "Lower limit";
  input Real upper "Upper limit";
  output Real y "Clamped value";
algorithm
  // The margin keeps a device that starts exactly on its limit free, whatever the round-off.
  y := min(max(u, lower - 1e-9), upper + 1e-9);
  annotation (Inline=true);
end limit;
