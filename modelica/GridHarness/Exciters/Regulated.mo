within GridHarness.Exciters;
partial block Regulated "An exciter that acts on the error of the measured voltage"
  extends Interfaces.Exciter;
  parameter Units.Time TR = 0 "Voltage transducer time constant";
  parameter Units.PerUnit RC = 0 "Resistance of the load compensation";
  parameter Units.PerUnit XC = 0 "Reactance of the load compensation; a positive one gives a droop";
  Blocks.Lag transducer(T=TR);
protected
  parameter Units.PerUnit error0(fixed=false) "Error that holds the power flow";
  parameter Units.PerUnit v0(fixed=false) "Voltage at the start, less any set-point change";
  Units.PerUnit error = v0 + error0 - transducer.y + vs "Voltage error";
initial equation
  v0 = transducer.u - vs;
equation
  if abs(RC) + abs(XC) > 0 then
    transducer.u = sqrt((vd + RC*id - XC*iq)^2 + (vq + RC*iq + XC*id)^2 + 1e-12);
  else
    transducer.u = v;
  end if;
  annotation (Documentation(info="<html>
<p>With the phasors VT and IT of the terminal voltage and of the current that the machine delivers:</p>
<pre>
error = VREF + VS - |VT + (RC + j XC) IT|/(1 + s TR)
</pre>
<p>VREF is found at the start. RC and XC are the load compensator of IEEE Std 421.5, which PSS/E calls
IEEEVC. Like a time constant, they are compiled in.</p>
<p>There are no over- or underexcitation limiters. A model that extends this one fixes
<code>error0</code>, the error at which its output holds the power flow.</p>
</html>"));
end Regulated;
