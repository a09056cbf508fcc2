model PlantBench "Generic plants on an ideal source, with each way through their controls"
  import GridHarness.Renewables;

  model Source "An ideal voltage source"
    input Real magnitude;
    input Real angle;
    GridHarness.Interfaces.Pin pin(vr(start=1));
  equation
    pin.vr = magnitude*cos(angle);
    pin.vi = magnitude*sin(angle);
  end Source;

  inner GridHarness.System system;
  input Real dv, df, p_ref, q_ref;
  Real drift(start=0, fixed=true) "Phase that the source has gained";
  Source source(magnitude=1.02 + dv, angle=0.4 + drift);

  Renewables.REGCA1 bare(regulates=false, P=1.6, Q=0.4, rating=200, Rrpwr=2, Iqrmax=1,
    p_ref=p_ref, q_ref=q_ref);
  Renewables.REGCA1 solar(regulates=false, P=1.6, Q=0.4, rating=200, Lvplsw=0, p_ref=p_ref, q_ref=q_ref,
    redeclare Renewables.REECB1 electrical(Kqv=2, Vref0=1, Tiq=0.03, Tpord=0.04, Imax=1.1));
  Renewables.REGCA1 factor(regulates=false, P=1.6, Q=0.4, rating=200, Lvplsw=0, p_ref=p_ref, q_ref=q_ref,
    redeclare Renewables.REECB1 electrical(PFFLAG=1, PQFLAG=1, Imax=1.1, dPmax=0.5));
  Renewables.REGCA1 wind(regulates=false, P=1.6, Q=0.4, rating=200, Lvplsw=0, p_ref=p_ref, q_ref=q_ref,
    redeclare Renewables.REECA1 electrical(QFLAG=1, PQFLAG=1, Kqp=0.3, Kqi=0.5, Kvp=2, Kvi=4, Kqv=1,
      dbd1=-0.1, dbd2=0.1, Iqfrz=0.15, Thld=0.3, Thld2=0.5, Vp1=0.4, Ip1=0.1, Vp2=0.9, Ip2=1.1),
    redeclare Renewables.REPCA1 plant(Fflag=1, Kp=0.4, Ki=1.5, Tft=0.02, Tfv=0.15, Kpg=0.2, Kig=0.6,
      Ddn=20, Dup=20, Vfrz=0.8));
  Renewables.REGCA1 holding(regulates=false, P=1.6, Q=0.4, rating=200, p_ref=p_ref, q_ref=q_ref,
    redeclare Renewables.REECA1 electrical(QFLAG=1, VFLAG=0, Vbias=1, Kvp=2, Kvi=4),
    redeclare Renewables.REPCA1 plant(RefFlag=1, Kc=0.05, Kp=0.4, Ki=1.5, Fflag=1, Kig=2,
      fdbd1=-0.001, fdbd2=0.001, Ddn=20, Dup=10));
  Renewables.REGCA1 remote(regulates=false, P=1.6, Q=0.4, rating=200, q_ref=q_ref,
    redeclare Renewables.REECB1 electrical,
    redeclare Renewables.REPCA1 plant(RefFlag=1, VCFlag=1, Rc=0.02, Xc=-0.1, Kp=2, Ki=20));
equation
  der(drift) = system.omega*df;
  connect(source.pin, bare.pin);
  connect(source.pin, solar.pin);
  connect(source.pin, factor.pin);
  connect(source.pin, wind.pin);
  connect(source.pin, holding.pin);
  connect(source.pin, remote.pin);
end PlantBench;
