within Modelica.Units;
package NonSI "Quantities in other customary units"
  type Angle_deg = Real(unit="deg");
  type AngularVelocity_rpm = Real(unit="rev/min");
  type Area_cm = Real(unit="cm2");
  type ElectricCharge_Ah = Real(unit="A.h");
  type Energy_Wh = Real(unit="W.h");
  type Energy_kWh = Real(unit="kW.h");
  type MassFlowRate_gps = Real(unit="g/s");
  type Pressure_bar = Real(unit="bar");
  type Temperature_degC = Real(unit="degC");
  type Temperature_degF = Real(unit="degF");
  type Temperature_degRk = Real(unit="degRk");
  type Time_day = Real(unit="d");
  type Time_hour = Real(unit="h");
  type Time_minute = Real(unit="min");
  type Velocity_kmh = Real(unit="km/h");
  type Volume_litre = Real(unit="l");
end NonSI;
