within GridHarness.Blocks;
function exponentialSaturation "S(x) = A exp(B x) through two points, and zero if either value is zero"
  input Real x "Flux or voltage";
  input Real x1 "First point";
  input Real s1 "S(x1)";
  input Real x2 "Second point";
  input Real s2 "S(x2)";
  output Real s "S(x)";
protected
  Real growth "B";
algorithm
  growth := log(max(s2, 1e-12)/max(s1, 1e-12))/(if abs(x2 - x1) > 0 then x2 - x1 else 1);
  s := if s1*s2 > 0 then s1*exp(growth*(x - x1)) else 0;
  annotation (Inline=true);
end exponentialSaturation;
