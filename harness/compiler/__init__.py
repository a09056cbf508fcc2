"""The built-in Modelica compiler. Each stage takes the data of the one before it."""
