set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI 3 REQUIRED COMPONENTS CXX)

add_executable(cutdensity-mpi main.cpp cluster.cpp)
target_link_libraries(cutdensity-mpi PRIVATE cutdensity_commands MPI::MPI_CXX)
target_compile_options(cutdensity-mpi PRIVATE ${light_optimization})
