# CMake reads this, as a toolchain file, when omc builds an FMU. It changes that FMU's own sources,
# never the installation. A mend whose pattern is not there, as in another version, does nothing.

if(NOT EXISTS "${CMAKE_SOURCE_DIR}/fmi-export")
  return()  # one of CMake's own trial builds
endif()

function(mend file pattern replacement)
  set(path "${CMAKE_SOURCE_DIR}/${file}")
  if(EXISTS "${path}")
    file(READ "${path}" text)
    string(REGEX REPLACE "${pattern}" "${replacement}" text "${text}")
    file(WRITE "${path}" "${text}")
  endif()
endfunction()

# Where the guess x0 already solves a nonlinear system, the solver returns x, which it has not set.
mend(simulation/solver/nonlinearSolverHomotopy.c
  "(_scaled < homotopyData->ftol_sqrd\\*1e-4\\)[^(]*vecCopy\\(homotopyData->n, homotopyData->x),"
  "\\10,")

# A nonlinear network is factored anew at every evaluation. The header says more.
file(COPY "${CMAKE_CURRENT_LIST_DIR}/kept_jacobian.h"
  DESTINATION "${CMAKE_SOURCE_DIR}/simulation/solver" NO_SOURCE_PERMISSIONS)
mend(simulation/solver/nonlinearSolverHomotopy.c
  "(NLS_SOLVER_STATUS solveHomotopy\\(DATA.*_scaled < homotopyData->ftol_sqrd\\*1e-4)\\)"
  "#include \"kept_jacobian.h\"\n\\1 || solved_with_kept_jacobian(homotopyData))")

# The solvers print their settings to standard output for every instance.
mend(fmi-export/fmu_read_flags.c "(omc_useStream\\[OMC_LOG_SOLVER\\]) = 1;" "\\1 = 0;")
foreach(file linearSystem.c nonlinearSystem.c)
  mend(simulation/solver/${file} "(infoStreamPrint[A-Za-z]*\\()OMC_LOG_STDOUT" "\\1OMC_LOG_SOLVER")
endforeach()

# CVODE's own Jacobian is round-off at rest. The header says more.
file(COPY "${CMAKE_CURRENT_LIST_DIR}/cvode_jacobian.h"
  DESTINATION "${CMAKE_SOURCE_DIR}/simulation/solver" NO_SOURCE_PERMISSIONS)
mend(simulation/solver/cvode_solver.c
  "(int cvodeRightHandSideODEFunction\\([^;{]*\\);)(.*CVodeSetJacFn\\(cvodeData->cvode_mem, )NULL"
  "\\1\n#include \"cvode_jacobian.h\"\\2nominal_step_jacobian")

# A state that is also an output, as G1.speed is, has its own seed as its directional derivative.
mend(fmi-export/fmu2_model_interface.c
  "(int idx = vUnknown_ref\\[i\\] - modelData->nStates;)([\r\n])"
  "\\1 if (idx < 0) { dvUnknown[i] = comp->fmiDerJac->seedVars[vUnknown_ref[i]]; continue; }\\2")

# The derivatives of the initial equations can refer to terms that omc never defines, so that the
# code does not compile. Only an importer that asks for them in initialization mode sees the NAN.
file(GLOB jacobians RELATIVE "${CMAKE_SOURCE_DIR}"
  "${CMAKE_SOURCE_DIR}/*_12jac*.c" "${CMAKE_SOURCE_DIR}/*_03lsy*.c")
foreach(file IN LISTS jacobians)
  mend("${file}" "([ (?:])[^ ()?:]*__omcQ_24pDERFMIDERINIT[A-Za-z0-9_.]*" "\\1NAN")
endforeach()

# The generated code is large, and optimizing it takes minutes. A run's time goes to the solvers.
foreach(type RELEASE RELWITHDEBINFO)
  set(CMAKE_C_FLAGS_${type} "-O0 -DNDEBUG" CACHE STRING "")
endforeach()
file(GLOB solvers
  "${CMAKE_SOURCE_DIR}/external_solvers/*.c" "${CMAKE_SOURCE_DIR}/simulation/solver/*linear*.c")
set_source_files_properties(${solvers} PROPERTIES COMPILE_OPTIONS -O2)
