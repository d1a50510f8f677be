// cutdensity for mpirun. The first process is the ordinary program, and the others help with its proofs.
//
// mpirun has exit codes of its own, 1 among them. So if CUTDENSITY_STATUS names a file, the first process writes its
// code there, and exits with 0.

#include <mpi.h>

#include <fstream>

#include "cli/last_resort.hpp"
#include "cli/mpi/cluster.hpp"
#include "cli/program.hpp"

int main(int count, char** words) {
  using namespace cutdensity;
  int threading = 0;
  int rank = 0;
  MPI_Init_thread(&count, &words, MPI_THREAD_FUNNELED, &threading);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  cli::guard_exit_code(rank == 0 && cli::asks_for_json(count, words));
  int code = 0;
  if (rank == 0) {
    ClusterHost host;
    code = cli::run_program(count, words, &host);
    ClusterHost::dismiss();
    const char* status = std::getenv("CUTDENSITY_STATUS");
    if (status != nullptr && std::ofstream(status) << code << std::flush) code = 0;
  } else {
    serve_cluster();
  }
  MPI_Finalize();
  cli::release_exit_code();
  return code;
}
