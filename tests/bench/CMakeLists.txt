add_executable(cutdensity-plain-loop EXCLUDE_FROM_ALL plain_loop.cpp)
# The baseline gets the compiler's defaults back: fused multiply-add, and all that this processor has.
target_compile_options(cutdensity-plain-loop PRIVATE -O3 -march=native -ffp-contract=fast -w)
target_link_libraries(cutdensity-plain-loop PRIVATE OpenMP::OpenMP_CXX)

add_executable(cutdensity-bench bench.cpp inputs.cpp measure.cpp scaling.cpp)
set_target_properties(cutdensity-bench PROPERTIES EXCLUDE_FROM_ALL ON)
target_link_libraries(cutdensity-bench PRIVATE cutdensity_library cutdensity_sources fmt::fmt)
target_compile_definitions(cutdensity-bench PRIVATE
  CUTDENSITY_SOURCE_DIR="${PROJECT_SOURCE_DIR}" CUTDENSITY_BINARY_DIR="${PROJECT_BINARY_DIR}")
add_dependencies(cutdensity-bench cutdensity cutdensity-plain-loop)
