within GridHarness.Renewables;
block REECA1 "The electrical control of a wind or solar plant, with current limits that follow the voltage"
  extends Electrical(final v_bias=Vbias);
  parameter Integer PFLAG = 0 "1 multiplies the power order by the speed, which is 1 outside a WindPlant";
  parameter Units.PerUnit Iqfrz = 0 "Injection after a dip";
  parameter Units.Time Thld = 0 "How long that lasts; if negative, how long the dip's injection goes on";
  parameter Units.Time Thld2 = 0 "How long the active current's limit is held after a dip";
  parameter Units.PerUnit Vbias = 0 "Added to the voltage order, if VFLAG is 0";
  parameter Units.PerUnit Vq1 = 0 "Limit of the reactive current: voltage of point 1";
  parameter Units.PerUnit Iq1 = 0 "Its current";
  parameter Units.PerUnit Vq2 = 0 "Limit of the reactive current: voltage of point 2";
  parameter Units.PerUnit Iq2 = 0 "Its current";
  parameter Units.PerUnit Vq3 = 0 "Limit of the reactive current: voltage of point 3";
  parameter Units.PerUnit Iq3 = 0 "Its current";
  parameter Units.PerUnit Vq4 = 0 "Limit of the reactive current: voltage of point 4";
  parameter Units.PerUnit Iq4 = 0 "Its current";
  parameter Units.PerUnit Vp1 = 0 "Limit of the active current: voltage of point 1";
  parameter Units.PerUnit Ip1 = 0 "Its current";
  parameter Units.PerUnit Vp2 = 0 "Limit of the active current: voltage of point 2";
  parameter Units.PerUnit Ip2 = 0 "Its current";
  parameter Units.PerUnit Vp3 = 0 "Limit of the active current: voltage of point 3";
  parameter Units.PerUnit Ip3 = 0 "Its current";
  parameter Units.PerUnit Vp4 = 0 "Limit of the active current: voltage of point 4";
  parameter Units.PerUnit Ip4 = 0 "Its current";

  Blocks.Hold injectionHold(T=abs(Thld), u=dip);
  Blocks.Hold limitHold(T=Thld2, u=dip);

protected
  Units.PerUnit ip_now = min(ip_room, currentCeiling(sensor.y, {Vp1, Vp2, Vp3, Vp4}, {Ip1, Ip2, Ip3, Ip4}))
    "Limit of the active current, unless it is held";
  Units.PerUnit ip_held "That limit at the end of the last dip";

initial equation
  if Thld2 > 0 then
    ip_held = ip_now;
  end if;

equation
  if Thld2 > 0 then
    der(ip_held) = (1 - limitHold.y)*(ip_now - ip_held)/1e-3;
  else
    ip_held = ip_now;
  end if;
  injection = dip*support + injectionHold.y*(if Thld > 0 then Iqfrz else support);
  ip_max = ip_now + limitHold.y*(ip_held - ip_now);
  iq_max = min(iq_room, currentCeiling(sensor.y, {Vq1, Vq2, Vq3, Vq4}, {Iq1, Iq2, Iq3, Iq4}));
  annotation (Documentation(info="<html>
<p>The electrical control of a generic wind or solar plant. <code>Electrical</code> has its active
and reactive controls, to which this model adds:</p>
<pre>
injection = support during a voltage dip
            Iqfrz for Thld after it, or support for -Thld if Thld &lt; 0
            0 at other times
ip_max    = min(what Imax leaves, the curve through (Vp1, Ip1) to (Vp4, Ip4) at vm)
iq_max    = min(what Imax leaves, the curve through (Vq1, Iq1) to (Vq4, Iq4) at vm)
</pre>
<p>The curves are straight between their points and level beyond them, and one that is all zeros is
no limit. For Thld2 after a dip, <code>ip_max</code> keeps the value that it had at the dip's end.
<code>PFLAG = 1</code> multiplies the power order by the generator's speed, which is 1 outside a
<code>WindPlant</code>.</p>
<p>Source: WECC's REEC_A, with the fields of PSS/E's REECA1.</p>
</html>"));
end REECA1;
