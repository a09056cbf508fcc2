within GridHarness;
package Grid "Buses, branches, loads and measurements"
end Grid;
