within Modelica;
package Math "The elementary functions"
  function sin
    input Real u;
    output Real y;
  algorithm
    y := .sin(u);
  end sin;

  function cos
    input Real u;
    output Real y;
  algorithm
    y := .cos(u);
  end cos;

  function tan
    input Real u;
    output Real y;
  algorithm
    y := .tan(u);
  end tan;

  function asin
    input Real u;
    output Real y;
  algorithm
    y := .asin(u);
  end asin;

  function acos
    input Real u;
    output Real y;
  algorithm
    y := .acos(u);
  end acos;

  function atan
    input Real u;
    output Real y;
  algorithm
    y := .atan(u);
  end atan;

  function sinh
    input Real u;
    output Real y;
  algorithm
    y := .sinh(u);
  end sinh;

  function cosh
    input Real u;
    output Real y;
  algorithm
    y := .cosh(u);
  end cosh;

  function tanh
    input Real u;
    output Real y;
  algorithm
    y := .tanh(u);
  end tanh;

  function exp
    input Real u;
    output Real y;
  algorithm
    y := .exp(u);
  end exp;

  function log
    input Real u;
    output Real y;
  algorithm
    y := .log(u);
  end log;

  function log10
    input Real u;
    output Real y;
  algorithm
    y := .log10(u);
  end log10;

  function atan2
    input Real u1;
    input Real u2;
    output Real y;
  algorithm
    y := .atan2(u1, u2);
  end atan2;
end Math;
