within Modelica;
package Constants "Numbers of mathematics, of the machine and of nature"
  constant Real pi = 3.141592653589793;
  constant Real e = 2.718281828459045;
  constant Real gamma = 0.5772156649015329 "The Euler-Mascheroni constant";
  constant Real D2R = 0.017453292519943295 "Radians in a degree";
  constant Real R2D = 57.29577951308232 "Degrees in a radian";

  // Models are tuned to these customary values, which are well inside the limits of a double.
  constant Real eps = 1e-15 "About the least step from 1";
  constant Real small = 1e-60 "Stands for a number next to zero";
  constant Real inf = 1e60 "Stands for infinity";
  constant Integer Integer_inf = 2147483647 "The largest Integer of 32 bits";

  // Exact, by the definitions of the SI of 2019 and by convention.
  constant Real c(unit="m/s") = 299792458 "Speed of light";
  constant Real h(unit="J.s") = 6.62607015e-34 "Planck's";
  constant Real q(unit="C") = 1.602176634e-19 "Charge of a proton";
  constant Real k(unit="J/K") = 1.380649e-23 "Boltzmann's";
  constant Real N_A(unit="1/mol") = 6.02214076e23 "Avogadro's";
  constant Real g_n(unit="m/s2") = 9.80665 "Standard gravity";
  constant Real T_zero(unit="degC") = -273.15 "Zero kelvin";

  // Measured, as CODATA 2018 gives them.
  constant Real G(unit="m3/(kg.s2)") = 6.6743e-11 "Of gravitation";
  constant Real mu_0(unit="N/A2") = 4*pi*1.00000000055e-7 "Permeability of the vacuum";
  constant Real mue_0(unit="N/A2") = mu_0 "Its name before version 4";

  // What follows from those.
  constant Real F(unit="C/mol") = N_A*q "Faraday's";
  constant Real R(unit="J/(mol.K)") = N_A*k "Of an ideal gas";
  constant Real sigma(unit="W/(m2.K4)") = 2*pi^5*k^4/(15*c^2*h^3) "Stefan and Boltzmann's";
  constant Real epsilon_0(unit="F/m") = 1/(mu_0*c^2) "Permittivity of the vacuum";
end Constants;
