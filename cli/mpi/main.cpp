// cutdensity for mpirun. The first process is the ordinary program, and the others help with its proofs.
//
// mpirun has exit codes of its own, 1 among them. So if CUTDENSITY_STATUS names a file, the first process writes its
// code there, and exits with 0. Until then the file holds 4, for a job that never ends well.
//
// At Ctrl-C, mpirun gives its processes one second to end. SIGUSR1, which it only passes on, asks them to stop as well.

#include <mpi.h>

#include <csignal>
#include <fstream>

#include "cli/console.hpp"
#include "cli/last_resort.hpp"
#include "cli/mpi/cluster.hpp"
#include "cli/program.hpp"

namespace {

/// Whether there is such a file, and it now holds the code.
bool write_status(int code) {
  const char* path = std::getenv("CUTDENSITY_STATUS");
  return path != nullptr && std::ofstream(path) << code << std::flush;
}

}  // namespace

int main(int count, char** words) {
  using namespace cutdensity;
  cli::stop_at_signals();
  static_cast<void>(std::signal(SIGUSR1, [](int) { cli::request_stop(); }));
  write_status(static_cast<int>(cli::ExitCode::failed));
  int threading = 0;
  int rank = 0;
  MPI_Init_thread(&count, &words, MPI_THREAD_FUNNELED, &threading);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Barrier(MPI_COMM_WORLD);  // No other process writes the status from here on.
  cli::guard_exit_code(rank == 0 && cli::asks_for_json(count, words));
  int code = 0;
  if (rank == 0) {
    ClusterHost host;
    code = cli::run_program(count, words, &host);
    if (write_status(code)) code = 0;
    ClusterHost::dismiss();
  } else {
    serve_cluster();
  }
  MPI_Finalize();
  cli::release_exit_code();
  return code;
}
