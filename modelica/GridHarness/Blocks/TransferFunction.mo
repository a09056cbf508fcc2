within GridHarness.Blocks;
block TransferFunction "(1 + b1 s + b2 s^2)/(1 + a1 s + a2 s^2 + a3 s^3 + a4 s^4)"
  extends SISO;
  parameter Real b1 = 0 "Numerator, coefficient of s";
  parameter Real b2 = 0 "Numerator, coefficient of s^2";
  parameter Real a1 = 0 "Denominator, coefficient of s";
  parameter Real a2 = 0 "Denominator, coefficient of s^2";
  parameter Real a3 = 0 "Denominator, coefficient of s^3";
  parameter Real a4 = 0 "Denominator, coefficient of s^4";
protected
  parameter Integer order = if a4 > 0 then 4 elseif a3 > 0 then 3 elseif a2 > 0 then 2
    elseif a1 > 0 then 1 else 0 "Degree of the denominator";
  Real w0 "u over the denominator";
  Real w1 "Its first derivative";
  Real w2 "Its second derivative";
  Real w3 "Its third derivative";
initial equation
  if order > 0 then
    w0 = u;
  end if;
  if order > 1 then
    w1 = 0;
  end if;
  if order > 2 then
    w2 = 0;
  end if;
  if order > 3 then
    w3 = 0;
  end if;
equation
  if order > 0 then
    der(w0) = w1;
  else
    w0 = u;
  end if;
  if order > 1 then
    der(w1) = w2;
  else
    w1 = if order == 1 then (u - w0)/a1 else 0;
  end if;
  if order > 2 then
    der(w2) = w3;
  else
    w2 = if order == 2 then (u - w0 - a1*w1)/a2 else 0;
  end if;
  if order > 3 then
    der(w3) = (u - w0 - a1*w1 - a2*w2 - a3*w3)/a4;
  else
    w3 = if order == 3 then (u - w0 - a1*w1 - a2*w2)/a3 else 0;
  end if;
  y = w0 + b1*w1 + b2*w2;
  assert(order <> 1 or abs(b2) <= 0, "the filter has more zeros than poles");
  annotation (Documentation(info="<html>
<p>A filter of up to fourth order with a steady gain of 1, which starts at rest.</p>
<pre>
y = (1 + b1 s + b2 s^2)/(1 + a1 s + a2 s^2 + a3 s^3 + a4 s^4) u
</pre>
<p>It has as many states as the denominator's degree. If that is 0, the output is the input,
whatever the numerator. A numerator of degree 2 over a denominator of degree 1 is an error.</p>
</html>"));
end TransferFunction;
