within Modelica;
package SIunits "The units, under their names from before version 4"
  extends Modelica.Units.SI;

  package Conversions
    extends Modelica.Units.Conversions;

    package NonSIunits
      extends Modelica.Units.NonSI;
    end NonSIunits;
  end Conversions;
end SIunits;
