within GridHarness.Blocks;
function deadband "How far a value lies outside a band"
  input Real u "Value";
  input Real lower "Lower edge";
  input Real upper "Upper edge";
  output Real y "Zero inside the band";
algorithm
  // A band of no width must not take the slope out of a linearization.
  y := if upper > lower then u - min(max(u, lower), upper) else u - lower;
  annotation (Inline=true);
end deadband;
