within GridHarness.Exciters;
block ESAC6A "IEEE type AC6A of 1992: an alternator whose regulator is fed from the terminals"
  extends Alternator;
  parameter Units.PerUnit KA "Regulator gain";
  parameter Units.Time TA = 0 "Regulator lag time constant";
  parameter Units.Time TK = 0 "Regulator lead time constant";
  parameter Units.Time TB = 0 "Lag time constant";
  parameter Units.Time TC = 0 "Lead time constant";
  parameter Units.PerUnit VAMAX = 99 "Highest amplifier output";
  parameter Units.PerUnit VAMIN = -99 "Lowest amplifier output";
  parameter Units.PerUnit VRMAX = 99 "Highest regulator output at 1 pu of terminal voltage";
  parameter Units.PerUnit VRMIN = -99 "Lowest regulator output at 1 pu of terminal voltage";
  parameter Units.PerUnit VFELIM = 0 "Field current of the exciter above which the limiter acts";
  parameter Units.PerUnit KH = 0 "Gain of the field current limiter";
  parameter Units.PerUnit VHMAX = 99 "Highest output of the field current limiter";
  parameter Units.Time TH = 0 "Lag time constant of the field current limiter";
  parameter Units.Time TJ = 0 "Lead time constant of the field current limiter";
  Blocks.LeadLag regulator(T_lead=TK, T_lag=TA, u=KA*error);
  Blocks.LimitedLeadLag compensator(T_lead=TC, T_lag=TB, lower=VAMIN, upper=VAMAX, u=regulator.y);
  Blocks.LeadLag currentLimit(T_lead=TJ, T_lag=TH, u=min(max(KH*(vfe - VFELIM), 0), VHMAX));
  Blocks.Limiter ceiling(lower=v*VRMIN, upper=v*VRMAX, u=compensator.y - currentLimit.y);
initial equation
  error0 = (vfe0 + min(max(KH*(vfe0 - VFELIM), 0), VHMAX))/KA;
equation
  vr = ceiling.y;
  annotation (Documentation(info="<html>
<p>An alternator with diodes, whose regulator is fed from the terminal voltage VT, and which limits
its own field current VFE. <code>Regulated</code> defines the voltage error.</p>
<pre>
VA = (1 + s TC)/(1 + s TB) KA (1 + s TK)/(1 + s TA) error
VH = KH (VFE - VFELIM), clamped to 0 and VHMAX
VR = VA - (1 + s TJ)/(1 + s TH) VH, clamped to VT VRMIN and VT VRMAX
</pre>
<p>The lead-lag of TC and TB has the non-windup limits VAMIN and VAMAX. VR drives an
<code>Alternator</code>. The field current limiter may act at the start.</p>
<p>Source: IEEE Std 421.5-1992, which was not at hand. The record is as PowerSystems.jl and ANDES read
it.</p>
</html>"));
end ESAC6A;
