within GridHarness.Blocks;
block Hysteresis "A deadband, whose edge moves inwards while the input is beyond it"
  extends SISO;
  parameter Units.PerUnit band "Distance of each edge from zero; 0 bypasses the block";
  parameter Units.PerUnit hysteresis = 0 "How far a crossed edge moves; at most to zero";
protected
  constant Units.Time T = 0.01 "Time constant of the edge's move: short beside a servo's lag";
  constant Real blur = 0.01 "Share of the band across which a move sets in, so that it does not chatter";
  parameter Units.PerUnit shift = min(hysteresis, band) "How far a crossed edge moves";
  Real side "1 after a crossing of the upper edge, -1 after one of the lower, and otherwise 0";
initial equation
  if shift > 0 then
    side = 0;
  end if;
equation
  if shift > 0 then
    T*der(side) = (1 - side)*ramp(u/band, 1, 1 + blur) - (1 + side)*ramp(-u/band, 1, 1 + blur)
      - max(side, 0)*ramp((band - shift - u)/band, -blur, 0)
      - min(side, 0)*ramp((band - shift + u)/band, -blur, 0);
  else
    side = 0;
  end if;
  y = deadband(u, -band - shift*min(side, 0), band - shift*max(side, 0));
  annotation (Documentation(info="<html>
<p>A deadband that, once crossed, keeps acting until the input has come some way back.</p>
<pre>
y = u - upper edge above the band, u - lower edge below it, and 0 inside it
</pre>
<p>The edges lie at <code>band</code> and <code>-band</code>. When the input passes one, that edge
moves towards zero by <code>hysteresis</code>, and it returns when the input is inside the moved
edge. A move has a time constant of 10 ms and sets in across 1 % of the band, so that it makes no
event.</p>
</html>"));
end Hysteresis;
