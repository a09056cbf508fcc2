within GridHarness.Blocks;
function nonWindup "The rate of a state that stops at its limits, and leaves them at once"
  input Real x "State";
  input Real rate "Rate without limits";
  input Real lower "Lower limit";
  input Real upper "Upper limit";
  output Real y "Limited rate";
protected
  constant Real approach = 1e-3 "Time constant of the last approach to a limit, in seconds";
algorithm
  // Unlike a switch to zero this is continuous, and it follows a limit that moves.
  y := limit(rate, (lower - x)/approach, (upper - x)/approach);
  annotation (Inline=true);
end nonWindup;
