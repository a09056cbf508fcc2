within GridHarness.Converters;
model HVDC "A VSC-HVDC link: the from end sets the power, and the to end holds the DC voltage"
  extends Interfaces.Breaker(energizes=0);
  outer System system;
  parameter Units.PerUnit P = 0 "Active power into the from bus at the start";
  parameter Units.PerUnit Q_from = 0 "Reactive power into the from bus at the start";
  parameter Units.PerUnit Q_to = 0 "Reactive power into the to bus at the start";

  parameter Units.Voltage V_ac = 400e3 "AC voltage at 1 pu, between lines";
  parameter Units.Resistance R = 0.5 "Resistance of each station's reactor";
  parameter Units.Inductance L = 0.05 "Its inductance; 0 makes the currents follow at once";
  parameter Units.Resistance KP_current = 16.66667 "Proportional gain of the current control";
  parameter Real KI_current(unit="Ohm/s") = 166.6667 "Its integral gain";
  parameter Units.Current I_max = 2500 "Limit of the current on each axis, as power over V_ac";
  parameter Units.PerUnit V_low = 0.7 "Below this AC voltage the current references rise no further";
  parameter Units.PerUnit KP_pll = 0.05 "Proportional gain of the PLLs";
  parameter Units.Rate KI_pll = 2.53 "Their integral gain";
  parameter Units.Time T_pll = 1/200 "Their filter time constant";

  parameter Units.Voltage V_dc = 400e3 "Reference of the DC voltage";
  parameter Units.Capacitance C_dc = 195e-6 "Each station's capacitor";
  parameter Real KP_dc(unit="W/V2") = 0.01365 "Proportional gain on the squared DC voltage";
  parameter Real KI_dc(unit="W/(V2.s)") = 0.4875 "Its integral gain";
  parameter Real length(unit="km") = 200 "Length of the cable";
  parameter Real R_cable[3](each unit="Ohm/km") = {0.0119, 0.0821, 0.117}
    "Resistances of the cable's three parallel branches";
  parameter Real L_cable[3](each unit="H/km") = {3.29e-3, 1.55e-3, 0.228e-3} "Their inductances";
  parameter Real C_cable(unit="F/km") = 1.91e-7 "Times the length, the capacitance at each end";
  parameter Real G_cable(unit="S/km") = 7.63e-11 "Times the length, the conductance at each end";

  input Units.PerUnit p_ref = 0 "Added to P";
  input Units.PerUnit q_ref_from = 0 "Added to Q_from";
  input Units.PerUnit q_ref_to = 0 "Added to Q_to";
  Interfaces.Pin from annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  Interfaces.Pin to annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  Interfaces.Measurement p(unit="1") "Active power into the from bus";
  Interfaces.Measurement q(unit="1") "Reactive power into the from bus";
  Interfaces.Measurement vdc(unit="1", start=1) "DC voltage at the to end, over V_dc";

  Units.PerUnit vdc_from(start=1) "DC voltage at the from end, over V_dc";
  Units.PerUnit cable[3] "Currents towards the from end, as power on the system base at V_dc";
  Station fromStation(
    R=R/Z_ac, L=L/Z_ac, KP=KP_current/Z_ac, KI=KI_current/Z_ac, I_max=i_max, V_low=V_low,
    KP_pll=KP_pll, KI_pll=KI_pll, T_pll=T_pll, open=open,
    p_order=P + p_ref, p_start=P + p_ref, q_order=Q_from + q_ref_from);
  Station toStation(
    R=R/Z_ac, L=L/Z_ac, KP=KP_current/Z_ac, KI=KI_current/Z_ac, I_max=i_max, V_low=V_low,
    KP_pll=KP_pll, KI_pll=KI_pll, T_pll=T_pll, open=open,
    p_order=-regulator.y, p_start=-drawn0, q_order=Q_to + q_ref_to);
  Blocks.LimitedPID regulator(
    KP=KP_dc*Z_dc, KI=KI_dc*Z_dc, lower=-i_max*toStation.divisor, upper=i_max*toStation.divisor,
    y_start=drawn0, u=1 - vdc^2);

protected
  parameter Units.Resistance Z_ac = V_ac^2/(1e6*system.base) "Base impedance of the AC side";
  parameter Units.Resistance Z_dc = V_dc^2/(1e6*system.base) "Base impedance of the DC side";
  parameter Units.PerUnit i_max = I_max*Z_ac/V_ac "I_max on the system base";
  parameter Units.Time C = (C_dc + length*C_cable)*Z_dc "Capacitance at each end";
  parameter Units.PerUnit G = length*G_cable*Z_dc "Conductance at each end";
  parameter Units.PerUnit drawn0(fixed=false, start=P) "Power drawn from the to bus at the start";

initial equation
  vdc = 1;
  for k in 1:3 loop
    cable[k] = (vdc - vdc_from)*Z_dc/(length*R_cable[k]);
  end for;
  fromStation.p_rest = vdc_from*(sum(cable) - G*vdc_from);
  toStation.p_rest = -(sum(cable) + G);
  assert(open <= 0.5, "it cannot start with its breaker open. Trip it in the run");

equation
  connect(from, fromStation.pin);
  connect(to, toStation.pin);
  for k in 1:3 loop
    der(cable[k]) = ((vdc - vdc_from)*Z_dc/length - R_cable[k]*cable[k])/L_cable[k];
  end for;
  // The floor keeps the currents finite if a fault drains the capacitors.
  der(vdc_from) = (sum(cable) - G*vdc_from - fromStation.p_dc/max(vdc_from, 0.1))/C;
  der(vdc) = (-sum(cable) - G*vdc - toStation.p_dc/max(vdc, 0.1))/C;
  p = -(from.vr*from.ir + from.vi*from.ii);
  q = -(from.vi*from.ir - from.vr*from.ii);
  annotation (
    Icon(graphics={
      Line(points={{-100,0},{-80,0}}),
      Rectangle(extent={{-80,-25},{-30,25}}),
      Line(points={{-80,-25},{-30,25}}),
      Line(points={{-30,0},{30,0}}),
      Rectangle(extent={{30,-25},{80,25}}),
      Line(points={{30,25},{80,-25}}),
      Line(points={{80,0},{100,0}}),
      Text(extent={{-150,40},{150,80}}, textString="%name")}),
    Documentation(info="<html>
<p>Two converters, each a <code>Station</code>, joined by a DC cable. The from end delivers
<code>P + p_ref</code> to its bus. The to end draws that power and the losses, by holding its DC
voltage. In SI units, with the DC voltages U and the cable's three parallel branches k:</p>
<pre>
power drawn at the to end = (KP_dc + KI_dc/s) (V_dc^2 - U_to^2)
length L_cable[k] der(i[k]) = U_to - U_from - length R_cable[k] i[k]
C der(U_from) =  sum(i) - G U_from - p_dc_from/U_from
C der(U_to)   = -sum(i) - G U_to - p_dc_to/U_to
C = C_dc + length C_cable,  G = length G_cable
</pre>
<p>The cable's whole capacitance and conductance stand at each end, as in the source. There is no DC
chopper, and the link cannot start with its breaker open.</p>
<p>Source: the link in the two-area system of S. Boersma and others, <i>Probing signal design for
enhanced damping estimation in power networks</i>, 2021. The defaults are the numbers of their
model, which has no current limit: I_max and V_low are this library's own.</p>
</html>"));
end HVDC;
