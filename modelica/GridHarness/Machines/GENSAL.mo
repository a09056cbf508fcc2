within GridHarness.Machines;
model GENSAL "Salient poles: one damper on each axis, and quadratic saturation of the field's flux"
  extends Subtransient;
initial equation
  Xq0 = Xq;
  ed = ed0;
equation
  ifd = ifd_linear + Blocks.quadraticSaturation(epq, 1.0, S10, 1.2, S12)*epq;
  der(ed) = ((Xq - Xpp)*iq - ed)/Tppq0;
end GENSAL;
