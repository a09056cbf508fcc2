within GridHarness.Governors;
block IEEEG1 "IEEE type 1 of 1981: a steam turbine of four stages on one shaft"
  extends Dispatched;
  parameter Units.PerUnit K "Inverse of the droop";
  parameter Units.Time T1 = 0 "Controller lag";
  parameter Units.Time T2 = 0 "Controller lead";
  parameter Units.Time T3 "Servo time constant; at least 1 ms is used, since Uo and Uc need a rate";
  parameter Units.Rate Uo = 99 "Highest speed of the valve, opening";
  parameter Units.Rate Uc = -99 "Highest speed of the valve, closing; negative";
  parameter Units.PerUnit PMAX = 1 "Highest valve position";
  parameter Units.PerUnit PMIN = 0 "Lowest valve position";
  parameter Units.Time T4 = 0 "Steam chest time constant";
  parameter Units.PerUnit K1 = 1 "Share of the power after the steam chest";
  parameter Units.Time T5 = 0 "Reheater time constant";
  parameter Units.PerUnit K3 = 0 "Share of the power after the reheater";
  parameter Units.Time T6 = 0 "Third time constant";
  parameter Units.PerUnit K5 = 0 "Share of the power after the third lag";
  parameter Units.Time T7 = 0 "Fourth time constant";
  parameter Units.PerUnit K7 = 0 "Share of the power after the fourth lag";
  Blocks.LeadLag controller(T_lead=T2, T_lag=T1, u=K*slip);
  Blocks.LimitedIntegrator valve(
    lower=PMIN, upper=PMAX, y_start=opening,
    u=Blocks.limit((opening - controller.y - position)/max(T3, 1e-3), Uc, Uo));
  Blocks.Lag chest(T=T4, u=position);
  Blocks.Lag reheater(T=T5, u=chest.y);
  Blocks.Lag third(T=T6, u=reheater.y);
  Blocks.Lag fourth(T=T7, u=third.y);
protected
  Units.PerUnit steam = set_point/max(K1 + K3 + K5 + K7, 1e-6) "Flow of steam that gives the set-point";
  Units.PerUnit opening = steam "Valve position that gives the set-point";
  Units.PerUnit position = valve.y "Valve position that the servo and the steam feel";
initial equation
  assert(K1 + K3 + K5 + K7 > 0, "K1, K3, K5 and K7 give the shaft no power");
  assert(Uc <= 0 and Uo >= 0, "Uc must not be positive, nor Uo negative");
equation
  pm = K1*chest.y + K3*reheater.y + K5*third.y + K7*fourth.y;
  annotation (Documentation(info="<html>
<p>A steam unit with a valve of limited speed, and a turbine of up to four stages.</p>
<pre>
demand     = set-point/(K1 + K3 + K5 + K7) - K (1 + s T2)/(1 + s T1) slip
der(valve) = (demand - valve)/T3, at a rate between Uc and Uo, and within PMIN and PMAX
x1 = valve/(1 + s T4),  x2 = x1/(1 + s T5),  x3 = x2/(1 + s T6),  x4 = x3/(1 + s T7)
pm = K1 x1 + K3 x2 + K5 x3 + K7 x4
</pre>
<p>The slip is the speed less 1, and <code>Dispatched</code> defines the set-point. There is one
shaft, so K2, K4, K6 and K8 of the record are not used, as in PSS/E without a second machine. T3 is
at least 1 ms. ANDES scales the shares to a sum of 1, and takes Uo and Uc on the system base.</p>
<p>Source: the IEEE's speed governor of type 1 (1981), as PSS/E's IEEEG1.</p>
</html>"));
end IEEEG1;
