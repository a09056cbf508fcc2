within GridHarness.Blocks;
partial block Limited "A block whose output has limits, inside which it must start"
  extends SISO;
  outer System system;
  input Units.PerUnit lower "Lower limit";
  input Units.PerUnit upper "Upper limit";
protected
  constant Units.PerUnit margin = 0.01 "Room that a widened limit leaves";
  parameter Units.PerUnit y0(fixed=false) "Output at the start, before the limits";
  parameter Units.PerUnit below(fixed=false) "How far the lower limit is widened";
  parameter Units.PerUnit above(fixed=false) "How far the upper limit is widened";
  Units.PerUnit low = if system.widen_limits then lower - below else lower "Lower limit in force";
  Units.PerUnit high = if system.widen_limits then upper + above else upper "Upper limit in force";
initial equation
  if system.widen_limits then
    below = noEvent(if y0 < lower - 1e-9 then lower - y0 + margin else 0);
    above = noEvent(if y0 > upper + 1e-9 then y0 - upper + margin else 0);
  else
    below = 0;
    above = 0;
  end if;
  assert(y0 >= low - 1e-9, "the power flow puts it below its lower limit");
  assert(y0 <= high + 1e-9, "the power flow puts it above its upper limit");
end Limited;
