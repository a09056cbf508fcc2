within GridHarness;
package Exciters "Excitation systems. Each finds the voltage reference that holds the power flow"
end Exciters;
