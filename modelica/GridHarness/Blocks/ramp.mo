within GridHarness.Blocks;
function ramp "0 up to one point, 1 from another, and a straight line between them"
  input Real u "Value";
  input Real zero "Where the line leaves 0";
  input Real one "Where it reaches 1";
  output Real y "Between 0 and 1";
algorithm
  y := min(max((u - zero)/max(one - zero, 1e-3), 0), 1);
  annotation (Inline=true);
end ramp;
