within Modelica;
package Icons "Base classes that only give a class its picture, here with no picture"
  partial package Package end Package;
  partial package BasesPackage end BasesPackage;
  partial package ExamplesPackage end ExamplesPackage;
  partial package FunctionsPackage end FunctionsPackage;
  partial package IconsPackage end IconsPackage;
  partial package InterfacesPackage end InterfacesPackage;
  partial package InternalPackage end InternalPackage;
  partial package MaterialPropertiesPackage end MaterialPropertiesPackage;
  partial package RecordsPackage end RecordsPackage;
  partial package SensorsPackage end SensorsPackage;
  partial package SourcesPackage end SourcesPackage;
  partial package TypesPackage end TypesPackage;
  partial package UtilitiesPackage end UtilitiesPackage;
  partial package VariantsPackage end VariantsPackage;

  partial class Contact end Contact;
  partial class Information end Information;
  partial class MaterialProperty end MaterialProperty;
  partial class ObsoleteModel end ObsoleteModel;
  partial class RectangularSensor end RectangularSensor;
  partial class References end References;
  partial class ReleaseNotes end ReleaseNotes;
  partial class RoundSensor end RoundSensor;
  partial class UnderConstruction end UnderConstruction;

  partial model Example end Example;
  partial function Function end Function;
  partial record Record end Record;
  expandable connector SignalBus end SignalBus;
  expandable connector SignalSubBus end SignalSubBus;

  type TypeBoolean = Boolean;
  type TypeInteger = Integer;
  type TypeReal = Real;
  type TypeString = String;

  // Names from before version 4.
  partial package Library end Library;
  partial class RotationalSensor end RotationalSensor;
  partial class TranslationalSensor end TranslationalSensor;
end Icons;
