within GridHarness;
package Machines "Synchronous machines. Redeclare exciter, governor and stabilizer to give one its controls"
end Machines;
