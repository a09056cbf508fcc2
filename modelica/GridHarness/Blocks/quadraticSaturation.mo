within GridHarness.Blocks;
function quadraticSaturation "S(x) = B (x - A)^2/x through two points, and zero below A"
  input Real x "Flux or voltage";
  input Real x1 "First point";
  input Real s1 "S(x1)";
  input Real x2 "Second point";
  input Real s2 "S(x2)";
  output Real s "S(x)";
protected
  Real root "sqrt(x S(x)), which is a straight line in x";
algorithm
  root := sqrt(x1*s1) + (sqrt(x2*s2) - sqrt(x1*s1))/(if abs(x2 - x1) > 0 then x2 - x1 else 1)*(x - x1);
  s := max(root, 0)^2/max(x, 1e-6);
  annotation (Inline=true);
end quadraticSaturation;
