within GridHarness.Interfaces;
connector Signal = input Real(unit="1") "A per-unit signal that a machine hands to its controls";
