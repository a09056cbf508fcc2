model Smib "One classical machine and a converter against a stiff source, through a PMU"
  inner GridHarness.System system;
  input Real bus1_fault, load_noise, vsc_p_ref;
  GridHarness.Grid.Bus bus1(fault=bus1_fault);
  GridHarness.Grid.Bus bus2;
  GridHarness.Grid.PMU pmu;
  GridHarness.Grid.Transformer transformer(X=0.4);
  GridHarness.Grid.Load load(P=0, noise=load_noise);
  GridHarness.Converters.VSC vsc(p_ref=vsc_p_ref);
  GridHarness.Machines.Classical G1(P=0.8, H=4, D=2, Xpd=0.3);
  GridHarness.Machines.Classical source(slack=true, H=1e12, Xpd=1e-7);
equation
  connect(G1.pin, bus1.pin);
  connect(load.pin, bus1.pin);
  connect(vsc.pin, bus1.pin);
  connect(bus1.pin, pmu.from);
  connect(pmu.to, transformer.from);
  connect(transformer.to, bus2.pin);
  connect(source.pin, bus2.pin);
end Smib;
