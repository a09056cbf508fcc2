within Modelica;
package Blocks "The connectors of signals, and no blocks"
  package Interfaces
    connector RealInput = input Real;
    connector RealOutput = output Real;
    connector IntegerInput = input Integer;
    connector IntegerOutput = output Integer;
    connector BooleanInput = input Boolean;
    connector BooleanOutput = output Boolean;
  end Interfaces;
end Blocks;
