within GridHarness.Machines;
model GENSAL "Salient poles: one damper on each axis, and quadratic saturation of the field's flux"
  extends Subtransient;
initial equation
  Xq0 = Xq;
  ed = ed0;
equation
  ifd = ifd_linear + Blocks.quadraticSaturation(epq, 1.0, S10, 1.2, S12)*epq;
  der(ed) = ((Xq - Xpp)*iq - ed)/Tppq0;
  annotation (Documentation(info="<html>
<p>A machine with salient poles, as in hydro plants. It has a field winding and a damper on the d
axis, and one damper on the q axis. <code>Subtransient</code> has the d axis, to which this model
adds:</p>
<pre>
S             = quadratic saturation at epq
ifd           = ifd_linear + S epq
Tppq0 der(ed) = (Xq - Xpp) iq - ed
</pre>
<p>The saturation passes through S10 at 1.0 pu and S12 at 1.2 pu, and acts on the d axis only.
<code>Interfaces.Machine</code> has the equations of the rotor and the stator. Unlike PSS/E, it
takes the turbine's power as its torque, unless <code>turbine_power</code> is set.</p>
<p>Source: PSS/E's GENSAL.</p>
</html>"));
end GENSAL;
