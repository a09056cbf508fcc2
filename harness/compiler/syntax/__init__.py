"""From Modelica text to a tree, with the place of each part."""
