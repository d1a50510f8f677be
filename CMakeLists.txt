cmake_minimum_required(VERSION 3.22)

file(STRINGS io/version.hpp version_line REGEX "kVersion")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(cutdensity VERSION ${version} DESCRIPTION "Proves approximation ratios for Multiway Cut" LANGUAGES CXX)

# Inside another project, and for pip, only the library is wanted.
set(stands_alone OFF)
if(PROJECT_IS_TOP_LEVEL AND NOT SKBUILD)
  set(stands_alone ON)
endif()
option(CUTDENSITY_TESTS "Build the tests, which need CUTDENSITY_RECHECK" ${stands_alone})
option(CUTDENSITY_RECHECK "Build cutdensity-recheck, which needs Arb" ${stands_alone})
option(CUTDENSITY_MPI "Build cutdensity-mpi, which needs MPI" OFF)
option(CUTDENSITY_INSTALL "Add the install and package rules" ${stands_alone})
option(CUTDENSITY_STRICT "Treat warnings as errors" $ENV{CUTDENSITY_STRICT})
option(CUTDENSITY_SANITIZE "Build with ASan and UBSan, and with clang the fuzzer too" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)  # One unit a folder builds several times faster.
endif()
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()

# A fused multiply-add would change the roundings that the error bounds count, and differ between processors.
# The tables of scheme types are switches, so a missing row must be an error.
add_compile_options(-ffp-contract=off -Wall -Wextra -Werror=switch -Wshadow -Wconversion -Wno-sign-conversion)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  add_compile_options(-Wno-restrict)  # GCC 12 reports it falsely inside std::string (its bug 105651).
else()
  add_compile_options(-Wno-pass-failed)  # A loop marked simd need not be vectorized in a build for debugging.
endif()
if(CUTDENSITY_STRICT)
  add_compile_options(-Werror)
endif()
set(light_optimization -O1)  # For the command line, where optimizing takes long and gains nothing.
if(CUTDENSITY_SANITIZE)
  set(light_optimization -O0)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

include(packaging/cmake/dependencies.cmake)
include(packaging/cmake/bundle_configs.cmake)

# docs/architecture.md says what each folder holds.
add_library(cutdensity_library STATIC)
add_library(cutdensity::cutdensity ALIAS cutdensity_library)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
  base/*.cpp densities/*.cpp verifier/*.cpp io/*.cpp tools/*.cpp)
target_sources(cutdensity_library PRIVATE ${sources})
foreach(source IN LISTS sources)
  string(REGEX MATCH "^(base/[a-z]+|tools/[a-z]+|verifier/steering|verifier/counting|io/reader|[a-z]+)" folder ${source})
  string(REPLACE / _ folder ${folder})
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
endforeach()
# Highway includes each of these files several times.
set_source_files_properties(verifier/grid/grid_sweep.cpp verifier/adaptive/scheme_models.cpp
  tools/optimizer/probe_kernel.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# The tests link another build of this one in its place.
set_source_files_properties(io/platform.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(CUTDENSITY_SANITIZE)
  # With forced inlining, the sanitizers take many minutes over each of these.
  set_source_files_properties(verifier/adaptive/scheme_models.cpp tools/optimizer/probe_kernel.cpp
    PROPERTIES COMPILE_DEFINITIONS always_inline=unused)
endif()
set_target_properties(cutdensity_library PROPERTIES
  OUTPUT_NAME cutdensity EXPORT_NAME cutdensity POSITION_INDEPENDENT_CODE ON UNITY_BUILD_MODE GROUP)
target_compile_features(cutdensity_library PUBLIC cxx_std_20)
target_compile_options(cutdensity_library PRIVATE -fno-semantic-interposition -fno-math-errno INTERFACE -ffp-contract=off)
# The project's own code includes its headers by folder. Users get only the copies in include/cutdensity.
add_library(cutdensity_sources INTERFACE)
target_include_directories(cutdensity_sources INTERFACE ${PROJECT_SOURCE_DIR})
# The instruction sets for which Highway compiles the kernels. HWY_BASELINE_NEON is plain NEON under whatever name the
# version at hand gives it. On arm64 the dispatch at run time would ask for the crypto extension, which not every
# processor has; the last definition turns that dispatch off.
target_compile_definitions(cutdensity_sources INTERFACE
  "HWY_DISABLED_TARGETS=~(HWY_AVX3|HWY_AVX2|HWY_BASELINE_NEON|HWY_EMU128|HWY_SCALAR|HWY_ARCH_X86*HWY_BASELINE_TARGETS)"
  TOOLCHAIN_MISS_SYS_AUXV_H)
include(packaging/cmake/public_headers.cmake)
target_include_directories(cutdensity_library
  INTERFACE $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include> PRIVATE ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(cutdensity_library PRIVATE
  OpenMP::OpenMP_CXX fmt::fmt Iconv::Iconv PkgConfig::CUTDENSITY_LIBS $<BUILD_INTERFACE:cutdensity_headers>
  $<BUILD_INTERFACE:cutdensity_sources>)

if(CUTDENSITY_SANITIZE AND CMAKE_CXX_COMPILER_ID MATCHES Clang)
  # The fuzzer follows its coverage of the readers.
  file(WRITE ${PROJECT_BINARY_DIR}/fuzzed.txt "src:*/unity_base_text_*\nsrc:*/unity_io_*\nsrc:*/unity_tools_graphs_*\nsrc:*/unity_tools_tables_*\nfun:*\n")
  target_compile_options(cutdensity_library PRIVATE
    -fsanitize=fuzzer-no-link -fsanitize-coverage-allowlist=${PROJECT_BINARY_DIR}/fuzzed.txt)
endif()

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
list(FILTER cli_sources EXCLUDE REGEX "main\\.cpp$")
add_library(cutdensity_commands STATIC ${cli_sources})
set_target_properties(cutdensity_commands PROPERTIES UNITY_BUILD_BATCH_SIZE 0 POSITION_INDEPENDENT_CODE ON)
target_link_libraries(cutdensity_commands PUBLIC cutdensity_library cutdensity_headers cutdensity_sources fmt::fmt)
target_compile_options(cutdensity_commands PRIVATE ${light_optimization})
add_executable(cutdensity cli/main.cpp)
target_link_libraries(cutdensity PRIVATE cutdensity_commands)
include(CheckLinkerFlag)
check_linker_flag(CXX LINKER:--as-needed CUTDENSITY_AS_NEEDED)  # Each library that is loaded adds to the start-up.
if(CUTDENSITY_AS_NEEDED)
  target_link_options(cutdensity PRIVATE LINKER:--as-needed)
endif()
target_compile_options(cutdensity PRIVATE ${light_optimization})

if(CUTDENSITY_RECHECK)
  add_subdirectory(checkers/recheck)
endif()
if(CUTDENSITY_MPI)
  add_subdirectory(cli/mpi)
endif()
if(CUTDENSITY_INSTALL)
  include(GNUInstallDirs)
  include(packaging/cmake/install.cmake)
endif()
if(SKBUILD)
  add_subdirectory(python)
endif()
if(stands_alone)
  add_subdirectory(tests/bench bench)
elseif(NOT CUTDENSITY_INSTALL)
  set_target_properties(cutdensity cutdensity_commands PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
if(CUTDENSITY_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
