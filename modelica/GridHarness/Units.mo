within GridHarness;
package Units "Physical types"
  type PerUnit = Real(unit="1");
  type Angle = Real(unit="rad");
  type Degrees = Real(unit="deg");
  type AngularVelocity = Real(unit="rad/s");
  type Frequency = Real(unit="Hz");
  type Rate = Real(unit="1/s");
  type Rating = Real(unit="MV.A");
  type Time = Real(unit="s");
  type TimeSquared = Real(unit="s2");
  type Voltage = Real(unit="V");
  type Current = Real(unit="A");
  type Resistance = Real(unit="Ohm");
  type Inductance = Real(unit="H");
  type Capacitance = Real(unit="F");
  type Irradiance = Real(unit="W/m2");
end Units;
