within GridHarness.Renewables;
block WTDTA1 "The drive train of a wind turbine, as one mass or two"
  extends FixedSpeed(turbine=wt, generator=wg, loss0=DAMP*speed0*(speed0 - 1));
  parameter Units.Time H "Inertia constant of the turbine and the generator together";
  parameter Units.PerUnit DAMP = 0 "Damping torque per deviation of the generator's speed from 1";
  parameter Real Htfrac = 0 "The turbine's share of H; 0 for one mass";
  parameter Units.Frequency Freq1 = 0 "Frequency of the torsional mode";
  parameter Units.PerUnit Dshaft = 0 "Damping torque per difference of the two speeds";
  Units.PerUnit wt(start=1) "Speed of the turbine";
  Units.PerUnit wg(start=1) "Speed of the generator";
  Units.PerUnit spring "Torque of the shaft's twist";
protected
  parameter Units.Time Ht = Htfrac*H "Inertia constant of the turbine";
  parameter Units.Time Hg = H - Ht "That of the generator";
  parameter Units.Rate K = 2*Ht*Hg/H*(4*asin(1.0)*Freq1)^2 "Stiffness of the shaft";
  Units.PerUnit shaft = spring + Dshaft*(wt - wg) "Torque that the shaft carries";
initial equation
  wg = speed0;
  if Htfrac > 0 then
    wt = speed0;
    spring = pm/speed0;
  end if;
equation
  if Htfrac > 0 then
    der(wt) = (pm/wt - shaft)/(2*Ht);
    der(spring) = K*(wt - wg);
  else
    wt = wg;
    spring = pm/wg;
  end if;
  der(wg) = (shaft - pe/wg - DAMP*(wg - 1))/(2*Hg);
  assert(wg > 0.05, "its rotor has stopped, since it gives more power than the wind does");
  annotation (Documentation(info="<html>
<p>The turbine and the generator of a wind plant, as two masses with the speeds wt and wg on a
flexible shaft. Their inertias are <code>Ht = Htfrac H</code> and <code>Hg = H - Ht</code>, and
<code>Htfrac = 0</code> gives one mass.</p>
<pre>
2 Ht d wt/dt = pm/wt - shaft
2 Hg d wg/dt = shaft - pe/wg - DAMP (wg - 1)
shaft        = spring + Dshaft (wt - wg)
d spring/dt  = 2 Ht Hg/H (2 pi Freq1)^2 (wt - wg)
</pre>
<p>Source: WECC's WTGT_A with the fields of PSS/E's WTDTA1, known through the help of PowerWorld
Simulator and the notes of InterPSS. Those notes find that PSS/E multiplies the shaft's torque on
the generator by wg/wt, which would lower the torsional mode's damping. That factor is left out.</p>
</html>"));
end WTDTA1;
