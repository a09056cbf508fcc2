within GridHarness.Exciters;
function rectifierRegulation "FEX: the share of its voltage that a loaded rectifier gives (IEEE 421.5)"
  input Real load "IN, the commutating drop over the source voltage";
  output Real share "FEX";
algorithm
  share := if load <= 0.433 then 1 - 0.577*max(load, 0)
    elseif load < 0.75 then sqrt(0.75 - min(load, 0.75)^2) else 1.732*max(1 - load, 0);
  annotation (Inline=true);
end rectifierRegulation;
