within Modelica.Units;
package Conversions "to_X goes from the unit of the SI to X, and from_X goes back"
  function to_deg
    input SI.Angle radian;
    output NonSI.Angle_deg degree;
  algorithm
    degree := radian*180/Constants.pi;
  end to_deg;

  function from_deg
    input NonSI.Angle_deg degree;
    output SI.Angle radian;
  algorithm
    radian := degree*Constants.pi/180;
  end from_deg;

  function to_rpm
    input SI.AngularVelocity rs;
    output NonSI.AngularVelocity_rpm rpm;
  algorithm
    rpm := rs*30/Constants.pi;
  end to_rpm;

  function from_rpm
    input NonSI.AngularVelocity_rpm rpm;
    output SI.AngularVelocity rs;
  algorithm
    rs := rpm*Constants.pi/30;
  end from_rpm;

  function to_Hz
    input SI.AngularVelocity w;
    output SI.Frequency f;
  algorithm
    f := w/(2*Constants.pi);
  end to_Hz;

  function from_Hz
    input SI.Frequency f;
    output SI.AngularVelocity w;
  algorithm
    w := f*2*Constants.pi;
  end from_Hz;

  function to_minute
    input SI.Time s;
    output NonSI.Time_minute minute;
  algorithm
    minute := s/60;
  end to_minute;

  function from_minute
    input NonSI.Time_minute minute;
    output SI.Time s;
  algorithm
    s := minute*60;
  end from_minute;

  function to_hour
    input SI.Time s;
    output NonSI.Time_hour hour;
  algorithm
    hour := s/3600;
  end to_hour;

  function from_hour
    input NonSI.Time_hour hour;
    output SI.Time s;
  algorithm
    s := hour*3600;
  end from_hour;

  function to_day
    input SI.Time s;
    output NonSI.Time_day day;
  algorithm
    day := s/86400;
  end to_day;

  function from_day
    input NonSI.Time_day day;
    output SI.Time s;
  algorithm
    s := day*86400;
  end from_day;

  function to_kmh
    input SI.Velocity ms;
    output NonSI.Velocity_kmh kmh;
  algorithm
    kmh := ms*3.6;
  end to_kmh;

  function from_kmh
    input NonSI.Velocity_kmh kmh;
    output SI.Velocity ms;
  algorithm
    ms := kmh/3.6;
  end from_kmh;

  function to_cm2
    input SI.Area m2;
    output NonSI.Area_cm cm2;
  algorithm
    cm2 := m2*1e4;
  end to_cm2;

  function from_cm2
    input NonSI.Area_cm cm2;
    output SI.Area m2;
  algorithm
    m2 := cm2/1e4;
  end from_cm2;

  function to_litre
    input SI.Volume m3;
    output NonSI.Volume_litre litre;
  algorithm
    litre := m3*1000;
  end to_litre;

  function from_litre
    input NonSI.Volume_litre litre;
    output SI.Volume m3;
  algorithm
    m3 := litre/1000;
  end from_litre;

  function to_gps
    input SI.MassFlowRate kgps;
    output NonSI.MassFlowRate_gps gps;
  algorithm
    gps := kgps*1000;
  end to_gps;

  function from_gps
    input NonSI.MassFlowRate_gps gps;
    output SI.MassFlowRate kgps;
  algorithm
    kgps := gps/1000;
  end from_gps;

  function to_bar
    input SI.Pressure Pa;
    output NonSI.Pressure_bar bar;
  algorithm
    bar := Pa/1e5;
  end to_bar;

  function from_bar
    input NonSI.Pressure_bar bar;
    output SI.Pressure Pa;
  algorithm
    Pa := bar*1e5;
  end from_bar;

  function to_Ah
    input SI.ElectricCharge Coulomb;
    output NonSI.ElectricCharge_Ah AmpereHour;
  algorithm
    AmpereHour := Coulomb/3600;
  end to_Ah;

  function from_Ah
    input NonSI.ElectricCharge_Ah AmpereHour;
    output SI.ElectricCharge Coulomb;
  algorithm
    Coulomb := AmpereHour*3600;
  end from_Ah;

  function to_Wh
    input SI.Energy Joule;
    output NonSI.Energy_Wh WattHour;
  algorithm
    WattHour := Joule/3600;
  end to_Wh;

  function from_Wh
    input NonSI.Energy_Wh WattHour;
    output SI.Energy Joule;
  algorithm
    Joule := WattHour*3600;
  end from_Wh;

  function to_kWh
    input SI.Energy J;
    output NonSI.Energy_kWh kWh;
  algorithm
    kWh := J/3.6e6;
  end to_kWh;

  function from_kWh
    input NonSI.Energy_kWh kWh;
    output SI.Energy J;
  algorithm
    J := kWh*3.6e6;
  end from_kWh;

  function to_degC
    input SI.Temperature Kelvin;
    output NonSI.Temperature_degC Celsius;
  algorithm
    Celsius := Kelvin - 273.15;
  end to_degC;

  function from_degC
    input NonSI.Temperature_degC Celsius;
    output SI.Temperature Kelvin;
  algorithm
    Kelvin := Celsius + 273.15;
  end from_degC;

  function to_degF
    input SI.Temperature Kelvin;
    output NonSI.Temperature_degF Fahrenheit;
  algorithm
    Fahrenheit := Kelvin*1.8 - 459.67;
  end to_degF;

  function from_degF
    input NonSI.Temperature_degF Fahrenheit;
    output SI.Temperature Kelvin;
  algorithm
    Kelvin := (Fahrenheit + 459.67)/1.8;
  end from_degF;

  function to_degRk
    input SI.Temperature Kelvin;
    output NonSI.Temperature_degRk Rankine;
  algorithm
    Rankine := Kelvin*1.8;
  end to_degRk;

  function from_degRk
    input NonSI.Temperature_degRk Rankine;
    output SI.Temperature Kelvin;
  algorithm
    Kelvin := Rankine/1.8;
  end from_degRk;

  function to_unit1
    input Real r;
    output SI.DimensionlessRatio result;
  algorithm
    result := r;
  end to_unit1;
end Conversions;
