within GridHarness.Blocks;
function widening "How far to move a limit, so that a device starts free"
  input Real excess "How far the start lies beyond the limit";
  output Real y "The excess and a margin, or zero if the limit holds";
protected
  constant Real margin = 0.01 "Room that a widened limit leaves";
algorithm
  y := if excess > 1e-9 then excess + margin else 0;
  annotation (Inline=true);
end widening;
