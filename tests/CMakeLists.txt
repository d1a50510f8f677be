find_package(Catch2 REQUIRED)
cutdensity_require(Catch2 "${Catch2_VERSION}" 2.13)
include(Catch)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(cutdensity-tests helpers/formulas.cpp helpers/samples.cpp helpers/shell.cpp ${test_sources})
if(Catch2_VERSION VERSION_LESS 3)
  target_sources(cutdensity-tests PRIVATE helpers/main.cpp)
  set_source_files_properties(helpers/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  target_link_libraries(cutdensity-tests PRIVATE Catch2::Catch2)
else()
  target_link_libraries(cutdensity-tests PRIVATE Catch2::Catch2WithMain)
endif()
target_link_libraries(cutdensity-tests PRIVATE cutdensity_commands OpenMP::OpenMP_CXX PkgConfig::CUTDENSITY_LIBS)
set_target_properties(cutdensity-tests PROPERTIES UNITY_BUILD_BATCH_SIZE 16)
set_source_files_properties(base/numeric/lanes_test.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# The time goes into the library, so the tests themselves are built for a quick compile.
target_compile_options(cutdensity-tests PRIVATE -O0 -Wno-missing-field-initializers)
target_compile_definitions(cutdensity-tests PRIVATE
  CUTDENSITY_SOURCE_DIR="${PROJECT_SOURCE_DIR}" CUTDENSITY_BINARY_DIR="${PROJECT_BINARY_DIR}")
add_dependencies(cutdensity-tests cutdensity cutdensity-recheck)

# This target only puts the two files into compile_commands.json, for the linter and for editors.
add_library(cutdensity-others OBJECT ../docs/example/example.cpp ../packaging/manual.cpp)
set_target_properties(cutdensity-others PROPERTIES UNITY_BUILD OFF EXCLUDE_FROM_ALL ON)
target_link_libraries(cutdensity-others PRIVATE cutdensity_commands)

# Tests run side by side, so a thread that waits must not spin. The sanitizers skip those that are marked [slow].
set(test_properties ENVIRONMENT OMP_WAIT_POLICY=passive TIMEOUT 600)
catch_discover_tests(cutdensity-tests TEST_SPEC "~[slow]" PROPERTIES ${test_properties})
if(CUTDENSITY_SANITIZE)
  if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
    add_executable(cutdensity-fuzz fuzz/readers.cpp)
    target_link_libraries(cutdensity-fuzz PRIVATE cutdensity_library cutdensity_sources -fsanitize=fuzzer)
    file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/corpus)
    add_test(NAME "The readers survive fuzzing"
      COMMAND cutdensity-fuzz -seed=1 -runs=5000 -max_len=1500 corpus ${PROJECT_SOURCE_DIR}/configs)
  endif()
  return()
endif()
catch_discover_tests(cutdensity-tests TEST_SPEC "[slow]" PROPERTIES ${test_properties})

# The program as it is where there is only POSIX, for the tests of its outputs.
add_executable(cutdensity-posix ../cli/main.cpp ../io/platform.cpp)
set_target_properties(cutdensity-posix PROPERTIES OUTPUT_NAME cutdensity RUNTIME_OUTPUT_DIRECTORY posix)
target_compile_definitions(cutdensity-posix PRIVATE CUTDENSITY_POSIX_ONLY)
target_link_libraries(cutdensity-posix PRIVATE cutdensity_commands)
add_test(NAME "The outputs are as safe with only POSIX" COMMAND cutdensity-tests "[posix]")
set_tests_properties("The outputs are as safe with only POSIX" PROPERTIES
  ENVIRONMENT CUTDENSITY_PROGRAMS=$<TARGET_FILE_DIR:cutdensity-posix>)

# How the library is compiled, for the scripts that compile some of it themselves.
set(of_library "$<TARGET_PROPERTY:cutdensity_library")
file(GENERATE OUTPUT compile-flags CONTENT "$<JOIN:${of_library},COMPILE_OPTIONS>,\n>
-D$<JOIN:${of_library},COMPILE_DEFINITIONS>,\n-D>
-idirafter$<JOIN:${of_library},INCLUDE_DIRECTORIES>,\n-idirafter>
" TARGET cutdensity_library CONDITION $<COMPILE_LANGUAGE:CXX>)

set(scripts layout packaging/setup checkers/stored_theorems)
if(NOT EXISTS ${compiler_prefix}/conda-meta)  # This one builds the Debian package.
  list(APPEND scripts packaging/package)
endif()
foreach(script IN LISTS scripts)
  add_test(NAME "${script}_test.sh"
    COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/${script}_test.sh ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  set_tests_properties("${script}_test.sh" PROPERTIES COST 100 ENVIRONMENT CXX=${CMAKE_CXX_COMPILER})
endforeach()
