# Nothing here sees the rest of the project: not its headers, and not its library.
find_library(CUTDENSITY_FLINT flint REQUIRED)
find_library(CUTDENSITY_ARB NAMES flint-arb arb flint REQUIRED)  # From FLINT 3 on, Arb is inside it.
find_path(CUTDENSITY_FLINT_DIR flint.h PATH_SUFFIXES flint REQUIRED)
cutdensity_require_header(FLINT ${CUTDENSITY_FLINT_DIR}/flint.h "__FLINT_VERSION|__FLINT_VERSION_MINOR" 2.8)
pkg_check_modules(CUTDENSITY_GMPXX REQUIRED IMPORTED_TARGET gmpxx)

add_executable(cutdensity-recheck
  boxes.cpp main.cpp process.cpp prover.cpp regions.cpp search.cpp statement.cpp term.cpp term_model.cpp)
target_link_libraries(cutdensity-recheck PRIVATE
  ${CUTDENSITY_ARB} ${CUTDENSITY_FLINT} PkgConfig::CUTDENSITY_GMPXX OpenMP::OpenMP_CXX cutdensity_headers)
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS ${light_optimization})
