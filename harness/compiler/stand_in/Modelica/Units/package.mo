within Modelica;
package Units "Types that carry a unit, and conversions between units"
end Units;
