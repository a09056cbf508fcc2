within GridHarness;
package Converters "Power electronic converters"
end Converters;
