within GridHarness;
package Renewables "WECC's generic models of wind and solar plants"
end Renewables;
