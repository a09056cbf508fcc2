within ;
package Modelica "Stands in for the part of the standard library that most models mention"
  // It is used only where no standard library is found. It has the library's names, so that models
  // run unchanged, and none of its text. It states no version, as it serves users of 3 and of 4.
end Modelica;
