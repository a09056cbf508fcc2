within GridHarness.Interfaces;
connector Measurement = output Real "A signal that becomes an output of the FMU";
