within GridHarness;
package Stabilizers "Power system stabilizers"
end Stabilizers;
