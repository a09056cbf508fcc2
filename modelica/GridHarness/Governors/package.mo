within GridHarness;
package Governors "Turbines and their governors. Each finds the set-point that holds the power flow"
end Governors;
