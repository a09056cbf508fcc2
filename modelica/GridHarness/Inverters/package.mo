within GridHarness;
package Inverters "Batteries and PV arrays behind grid-following and grid-forming inverters"
end Inverters;
