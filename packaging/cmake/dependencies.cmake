# conda's compiler goes with conda's libraries and archiver, whether or not its environment is activated. Otherwise
# CMake would mix in the system's.
cmake_path(GET CMAKE_CXX_COMPILER PARENT_PATH compiler_folder)
cmake_path(GET compiler_folder PARENT_PATH compiler_prefix)
if(EXISTS ${compiler_prefix}/conda-meta AND PROJECT_IS_TOP_LEVEL)
  list(PREPEND CMAKE_PREFIX_PATH ${compiler_prefix})
  list(APPEND CMAKE_INSTALL_RPATH ${compiler_prefix}/lib)
  foreach(tool IN ITEMS ar ranlib)
    execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-prog-name=${tool} OUTPUT_VARIABLE path OUTPUT_STRIP_TRAILING_WHITESPACE)
    string(TOUPPER CMAKE_${tool} variable)
    if(IS_ABSOLUTE "${path}")
      set(${variable} ${path})
    endif()
  endforeach()
endif()

# Each library's version is checked here, so that an old one stops the build before anything is compiled.
function(cutdensity_require library version least)
  if(NOT version OR version VERSION_LESS least)
    message(FATAL_ERROR "cutdensity needs ${library} ${least} or later, and found version '${version}'. "
      "Debian 12, Debian 13 and conda-forge have all that it needs.")
  endif()
endfunction()

# The same for a library that states its version in a header, as the macros that match `pattern`.
function(cutdensity_require_header library header pattern least)
  file(STRINGS ${header} lines REGEX "^#define +(${pattern}) ")
  list(TRANSFORM lines REPLACE "^#define +[A-Z0-9_]+ +\"?([0-9_]+).*" "\\1")
  string(REGEX REPLACE "[;_]" "." version "${lines}")
  cutdensity_require(${library} "${version}" ${least})
endfunction()

find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(fmt REQUIRED)
cutdensity_require(fmt "${fmt_VERSION}" 8)
find_package(Iconv REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(CUTDENSITY_LIBS REQUIRED IMPORTED_TARGET gmp mpfr libhwy clp coinutils zlib)
cutdensity_require(GMP "${CUTDENSITY_LIBS_gmp_VERSION}" 6.2)
cutdensity_require(MPFR "${CUTDENSITY_LIBS_mpfr_VERSION}" 4)
cutdensity_require(Highway "${CUTDENSITY_LIBS_libhwy_VERSION}" 1.0)
cutdensity_require(Clp "${CUTDENSITY_LIBS_clp_VERSION}" 1.17)
cutdensity_require(zlib "${CUTDENSITY_LIBS_zlib_VERSION}" 1.2.9)

# Libraries that are headers only. No public header includes them.
find_path(CUTDENSITY_BOOST_DIR boost/multiprecision/gmp.hpp REQUIRED)
cutdensity_require_header(Boost ${CUTDENSITY_BOOST_DIR}/boost/version.hpp BOOST_LIB_VERSION 1.74)
find_path(CUTDENSITY_JSON_DIR nlohmann/json.hpp REQUIRED)
find_package(nlohmann_json QUIET)
cutdensity_require(nlohmann_json "${nlohmann_json_VERSION}" 3.10)
find_path(CUTDENSITY_CLI11_DIR CLI/CLI.hpp REQUIRED)
cutdensity_require_header(CLI11 ${CUTDENSITY_CLI11_DIR}/CLI/Version.hpp "CLI11_VERSION_M[A-Z]+" 2.1)
add_library(cutdensity_headers INTERFACE)
target_include_directories(cutdensity_headers SYSTEM INTERFACE
  ${CUTDENSITY_BOOST_DIR} ${CUTDENSITY_JSON_DIR} ${CUTDENSITY_CLI11_DIR})
