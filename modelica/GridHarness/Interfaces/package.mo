within GridHarness;
package Interfaces "Connectors, and what each kind of device has in common"
end Interfaces;
