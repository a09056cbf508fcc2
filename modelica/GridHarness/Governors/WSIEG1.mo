within GridHarness.Governors;
block WSIEG1 "IEEEG1 with deadbands, a curved valve, and limits that can hold it at its starting load"
  extends IEEEG1(
    controller(u=K*speedBand.y),
    valve(
      lower=if (IBLOCK == 1 or IBLOCK == 3) and abs(PMIN) <= 0 then opening0 else PMIN,
      upper=if (IBLOCK == 2 or IBLOCK == 3) and abs(PMAX) <= 0 then opening0 else PMAX),
    position=linkage.y,
    chest(u=Blocks.polyline(position, positions, flows)),
    opening=Blocks.polyline(steam, flows, positions));
  parameter Units.PerUnit db1 = 0 "Intentional deadband of the speed, to each side";
  parameter Units.PerUnit err = 0 "Its hysteresis";
  parameter Units.PerUnit db2 = 0 "Backlash of the valve, to each side";
  parameter Units.PerUnit GV1 = 0 "First point of the valve's curve: position";
  parameter Units.PerUnit PGV1 = 0 "Its flow of steam";
  parameter Units.PerUnit GV2 = 0 "Second point: position";
  parameter Units.PerUnit PGV2 = 0 "Its flow of steam";
  parameter Units.PerUnit GV3 = 0 "Third point: position";
  parameter Units.PerUnit PGV3 = 0 "Its flow of steam";
  parameter Units.PerUnit GV4 = 0 "Fourth point: position";
  parameter Units.PerUnit PGV4 = 0 "Its flow of steam";
  parameter Units.PerUnit GV5 = 0 "Fifth point: position";
  parameter Units.PerUnit PGV5 = 0 "Its flow of steam";
  parameter Integer IBLOCK = 0 "Which limit, if it is zero, stands at the starting position: 1 PMIN, 2 PMAX, 3 both";
  Blocks.Hysteresis speedBand(band=db1, hysteresis=err, u=slip);
  Blocks.Backlash linkage(slack=db2, u=valve.y);
protected
  parameter Units.PerUnit positions[6] = {0, GV1, GV2, GV3, GV4, GV5} "The curve's positions, from the origin";
  parameter Units.PerUnit flows[6] = {0, PGV1, PGV2, PGV3, PGV4, PGV5} "Their flows";
  parameter Units.PerUnit opening0(fixed=false) "Valve position at the start";
initial equation
  opening0 = opening;
  assert(IBLOCK >= 0 and IBLOCK <= 3, "IBLOCK must be 0 to 3");
  assert(abs(chest.u - steam) < 1e-6, "the points GV and PGV must rise");
  annotation (Documentation(info="<html>
<p>The steam unit <code>IEEEG1</code>, with a deadband on the speed, play in the valve's linkage,
and a curved valve. The opening is the valve position that gives the set-point. The slip is the
speed less 1, and <code>Dispatched</code> defines the set-point.</p>
<pre>
demand   = opening - K (1 + s T2)/(1 + s T1) deadband(slip)
valve    = 1/s (demand - position)/T3, at a rate between Uc and Uo, and between PMIN and PMAX
position = backlash(valve)
pm       = the four stages of IEEEG1, fed with curve(position)
</pre>
<p>The deadband gives the distance of the slip beyond <code>db1</code>. Once the slip has crossed an
edge, that edge lies <code>err</code> nearer to zero until the slip returns inside it. The curve runs from
the origin through the points in straight lines, and goes on with a slope of 1. Points of zeros are
left out, so that with no point the valve is linear.</p>
<p>A deadband hides the governor from a linearization. Inside its backlash the servo has no feedback, so
<code>db2 &gt; 0</code> gives two eigenvalues at zero.</p>
<p>Source: WECC's modified IEEE type 1 governor, known through GridPACK's WSIEG1.</p>
</html>"));
end WSIEG1;
