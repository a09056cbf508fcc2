model Spring
  parameter Real k = 40;
  input Real force;
  output Real x(start=0, fixed=true, unit="m");
  Real v(start=0, fixed=true);
equation
  der(x) = v;
  der(v) = force - k*x - v;
end Spring;
