package Language "Models that use the subset, with answers in closed form"
  connector Pin
    Real v(unit="V");
    flow Real i(unit="A");
  end Pin;

  partial model TwoPin
    Pin p, n;
    Real v = p.v - n.v;
  equation
    p.i + n.i = 0;
  end TwoPin;

  model Resistor
    extends TwoPin;
    parameter Real R = 1;
  equation
    v = R*p.i;
  end Resistor;

  model Capacitor
    Pin p, n;
    parameter Real C = 1;
    output Real v(unit="V", start=0, fixed=true);
  equation
    v = p.v - n.v;
    p.i + n.i = 0;
    C*der(v) = p.i;
  end Capacitor;

  model Supply
    Pin p, n;
    input Real u;
  equation
    p.v = u;
    n.v = 0;
  end Supply;

  model Circuit
    input Real u(unit="V", start=1);
    Supply supply(u=u);
    Resistor r[2](R={1, 3});
    Capacitor c(C=0.5);
  equation
    connect(supply.p, r[1].p);
    connect(r[1].n, r[2].p);
    connect(r[2].n, c.p);
    connect(c.n, supply.n);
  end Circuit;

  record Point
    Real x;
    Real y[2];
  end Point;

  function horner
    input Real c[:];
    input Real x;
    output Real y;
    output Real partial_sums[size(c, 1)];
  algorithm
    y := 0;
    for k in 1:size(c, 1) loop
      y := y*x + c[k];
      partial_sums[k] := y;
    end for;
  end horner;

  function nested
    input Real A[2, 2];
    input Real floor_value = 0;
    output Real best;
  protected
    Real total;
  algorithm
    best := floor_value;
    total := 0;
    for i in 1:2 loop
      for j in 1:2 loop
        if A[i, j] > best then
          best := A[i, j];
        elseif A[i, j] < 0 then
          total := total + 1;
        end if;
      end for;
    end for;
    best := best + 100*total;
  end nested;

  function point
    input Real x;
    output Point p;
  algorithm
    p.x := x;
    p.y := {2*x, 3*x};
  end point;

  type Kind = enumeration(small, large);

  model Expressions "Each output is a known function of x = time"
    parameter Real A[2, 2] = [1, 2; 3, 4];
    parameter Real table[4] = {10, 20, 30, 40};
    parameter Integer pick = 2;
    parameter Boolean on = true;
    parameter Kind kind = Kind.large;
    parameter Real gain = 2;
    parameter Real twice = 2*gain;
    constant Real pi = 2*asin(1.0);
    input Integer count;
    input Boolean flag;
    Real x(start=0, fixed=true);
    Real product_[2] = A*{x, 1};
    Real grid[2, 3];
    Real polynomial, sums[3];
    Point p = point(x);
    Boolean late = x > 0.5;
    Integer whole = integer(4*x + 0.1);
    Real sequence;
    output Real y[16];
  algorithm
    sequence := x;
    sequence := sequence*8 + 11;
  equation
    der(x) = 1;
    for i in 1:2 loop
      for j in 1:3 loop
        grid[i, j] = i*x + j;
      end for;
    end for;
    (polynomial, sums) = horner({1, 2, 3}, x);
    y[1] = sum(product_) + product({x, 2, 3});
    y[2] = sum(grid[2, :]) + sum(grid[1, k]^2 for k in 1:2:3);
    y[3] = polynomial + sums[2];
    y[4] = nested([x, -1; 0.25, -2]);
    y[5] = p.x + p.y*{1, 10};
    y[6] = if late and not flag then 1 elseif x > 0.2 or flag then 2 else 3;
    y[7] = sin(x) + cos(x) + tan(x) + exp(x) + log(1 + x) + log10(1 + x) + sqrt(1 + x);
    y[8] = asin(x/2) + acos(x/3) + atan(x) + atan2(x, -1) + sinh(x) + cosh(x) + tanh(x);
    y[9] = abs(x - 0.5) + sign(x - 0.45) + min(x, 0.3) + max({x, 0.6, 0.1}) + (1 + x)^1.5;
    y[10] = floor(3*x + 0.06) + ceil(x + 0.05) + mod(-x - 0.05, 0.4) + rem(-x - 0.05, 0.4) + div(7*x + 0.05, 2);
    y[11] = table[pick] + table[end] + twice + count + whole;
    y[12] = (if on then pi else 0) + (if kind == Kind.large then 1 else 0);
    y[13] = sequence;
    y[14] = sum(transpose(A)*A*ones(2)) + sum(cross({x, 0, 0}, {0, 1, 0})) + sum(cat(1, {x}, zeros(2), fill(2, 2)));
    y[15] = noEvent(smooth(1, x*x)) + homotopy(x, 0) + sum(linspace(0, x, 3)) + sum(identity(2)*diagonal({x, 1})) + size(A, 1);
    y[16] = sum(table[2:3] .* {x, 1} ./ {2, 4}) + sum(A.^2) + semiLinear(x - 0.5, 2, 3);
  end Expressions;

  model Loop "A nonlinear algebraic loop, an implicit derivative and initial equations"
    parameter Real a = 2;
    parameter Real bias(fixed=false);
    output Real x, z, root;
    Real w(start=1, fixed=true);
  initial equation
    z = 1;
    der(x) = -1;
  equation
    z^3 + z = a*x;
    der(x) = -x + bias;
    root^2 = 2;
    der(w) + 0.5*der(w)^3 = -1.5;
  end Loop;

  model Robertson "Stiff chemical kinetics, as a system with a conservation law"
    output Real a(start=1, fixed=true);
    output Real b(start=0, fixed=true, nominal=1e-5);
    output Real c;
  equation
    der(a) = -0.04*a + 1e4*b*c;
    der(b) = 0.04*a - 1e4*b*c - 3e7*b^2;
    a + b + c = 1;
  end Robertson;

  model Pulse "A pulse much shorter than a step, and a term that depends on time"
    parameter Real begin = 0.105;
    output Real area(start=0, fixed=true);
    output Real driven(start=0, fixed=true);
  equation
    der(area) = if time >= begin and time - begin < 0.001 then 1000 else 0;
    der(driven) = -driven + sin(3*time);
  end Pulse;

  model Oscillator
    parameter Real hz = 3;
    parameter Real zeta = 0.02;
    input Real force;
    output Real x(start=1e-6, fixed=true);
    output Real v(start=0, fixed=true);
    output Real direct = 2*force;
  protected
    parameter Real w = 4*asin(1.0)*hz;
  equation
    der(x) = v;
    der(v) = force - 2*zeta*w*v - w^2*x;
  end Oscillator;

  model Trouble "Goes wrong in the way that `way` chooses"
    input Real way;
    output Real x(start=1, fixed=true);
    output Real y = sqrt(if way > 2.5 and way < 3.5 then 2 - time else 1);
  equation
    der(x) = if way < 0.5 then 0 elseif way < 1.5 then x^2 elseif way < 2.5 then 20*x else -1;
    assert(way < 3.5 or x > 0, "x is 100% \"gone\" ??/");
  end Trouble;

  block Gain
    input Real u;
    output Real y = 2*u + 1;
  end Gain;

  model Static "No states, and an input that is left open"
    Gain open;
    Gain bound(u=3);
    output Real 'a "b"' = open.y + bound.y;
  end Static;

  model Probe "Its voltage is that of an inner parameter"
    outer parameter Real level;
    Pin p;
  equation
    p.v = level;
  end Probe;

  model Idioms "Forms that need care before or after flattening"
    import Modelica.Constants.pi;
    import SI = Modelica.Units.SI;
    inner parameter Real level = 6;
    parameter Integer n = 3;
    parameter String side = "left";
    Probe source;
    Supply ground(u=0);
    Resistor r[n](R=1:n);
    SI.Angle x = time + 2.25;
    Real down[4] = 4:-1:1;
    Real table[2, 3] = {i + 10*j*x for i in 1:3, j in 1:2};
    Boolean above[3];
    Modelica.Blocks.Interfaces.RealOutput y[7];
  equation
    connect(source.p, r[1].p);
    for k in 1:n loop
      if k < n then
        connect(r[k].n, r[k + 1].p);
      end if;
    end for;
    connect(r[end].n, ground.n);
    for k in 1:3 loop
      above[k] = x > k;
    end for;
    y[1] = r[n].v;
    y[2] = down[1:2:3]*{1, 10};
    y[3] = table[2, 3];
    y[4] = mod(x, 2) + 10*div(x, 2);
    y[5] = (if above[2] then 1 else 0) + (if above[3] then 10 else 0);
    y[6] = Modelica.Math.sin(pi*x) + Modelica.Math.atan2(1, x);
    y[7] = if side == "left" then -x^2 + 1/2 else 0;
  end Idioms;
end Language;
