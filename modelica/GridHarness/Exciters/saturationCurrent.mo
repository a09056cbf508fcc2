within GridHarness.Exciters;
function saturationCurrent "E SE(E): the field current that saturation adds in a rotating exciter"
  input Real e "Exciter voltage";
  input Real e1 "First point";
  input Real s1 "SE(e1)";
  input Real e2 "Second point";
  input Real s2 "SE(e2)";
  input Boolean exponential "Whether the curve is exponential, and not quadratic";
  output Real current "E SE(E)";
algorithm
  current := if exponential then e*Blocks.exponentialSaturation(e, e1, s1, e2, s2)
    else max(e, 1e-6)*Blocks.quadraticSaturation(e, e1, s1, e2, s2);
  annotation (Inline=true);
end saturationCurrent;
