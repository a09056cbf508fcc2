within GridHarness.Stabilizers;
block Input "The input of a stabilizer, chosen by its PSS/E code"
  extends Interfaces.Control;
  parameter Integer code "0 none, 1 slip, 2 bus frequency, 3 electrical power, 4 accelerating power, 5 voltage, 6 its rate";
  input Units.PerUnit slip "Speed minus nominal speed";
  input Units.PerUnit pe "Electrical power";
  input Units.PerUnit pm "Mechanical power";
  input Units.PerUnit v "Terminal voltage magnitude";
  input Units.PerUnit vr "Terminal voltage, real part";
  input Units.PerUnit vi "Terminal voltage, imaginary part";
  output Units.PerUnit y "The chosen signal";
protected
  parameter Units.Time T = 0.02 "Filter time constant of the two derived signals";
  Blocks.BusFrequency frequency(T=if code == 2 then T else 0, vr=vr, vi=vi);
  Blocks.Washout rate(K=1, T=if code == 6 then T else 0, u=v);
equation
  y = if code == 1 then slip elseif code == 2 then frequency.y elseif code == 3 then pe
    elseif code == 4 then pm - pe elseif code == 5 then v else rate.y;
  assert(code >= 0 and code <= 6, "the input code must be 0 to 6");
  annotation (Documentation(info="<html>
<p>Chooses a stabilizer's input by the code in its PSS/E record.</p>
<pre>
0  nothing
1  the slip, which is the speed less 1
2  the bus frequency less 1, through a filter of 20 ms
3  the electrical power pe, which is the air-gap power
4  the accelerating power, pm - pe
5  the terminal voltage v
6  its rate, s/(1 + 0.02 s) v
</pre>
<p>All are measured at the unit's own bus. A remote bus, which PSS/E allows, is not modelled.</p>
</html>"));
end Input;
