find_package(Catch2 REQUIRED)
cutdensity_require(Catch2 "${Catch2_VERSION}" 2.13)
include(Catch)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(cutdensity-tests helpers/samples.cpp helpers/shell.cpp ${test_sources})
if(Catch2_VERSION VERSION_LESS 3)
  target_sources(cutdensity-tests PRIVATE helpers/main.cpp)
  set_source_files_properties(helpers/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  target_link_libraries(cutdensity-tests PRIVATE Catch2::Catch2)
else()
  target_link_libraries(cutdensity-tests PRIVATE Catch2::Catch2WithMain)
endif()
target_link_libraries(cutdensity-tests PRIVATE cutdensity_commands)
set_target_properties(cutdensity-tests PROPERTIES UNITY_BUILD_BATCH_SIZE 16)
# The time goes into the library, so the tests themselves are built for a quick compile.
target_compile_options(cutdensity-tests PRIVATE -O0 -Wno-missing-field-initializers)
target_compile_definitions(cutdensity-tests PRIVATE
  CUTDENSITY_SOURCE_DIR="${PROJECT_SOURCE_DIR}" CUTDENSITY_BINARY_DIR="${PROJECT_BINARY_DIR}")
add_dependencies(cutdensity-tests cutdensity cutdensity-recheck)

# This target only puts the two files into compile_commands.json, for the linter and for editors.
add_library(cutdensity-others OBJECT ../docs/example/example.cpp ../packaging/manual.cpp)
set_target_properties(cutdensity-others PROPERTIES UNITY_BUILD OFF EXCLUDE_FROM_ALL ON)
target_link_libraries(cutdensity-others PRIVATE cutdensity_commands)

# Tests run side by side, so a thread that waits must not spin.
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

foreach(script IN ITEMS schemas package clone setup)
  add_test(NAME "packaging/${script}_test.sh"
    COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/packaging/${script}_test.sh ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
endforeach()
set_tests_properties(packaging/clone_test.sh packaging/package_test.sh PROPERTIES COST 100)
