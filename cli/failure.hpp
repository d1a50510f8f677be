#pragma once

#include <new>
#include <string>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "io/output_file.hpp"

namespace cutdensity::cli {

struct Failure {
  ExitCode code;
  std::string message;
};

/// Reports the exception that is being handled, and says which exit code it means.
inline Failure report_failure(const Session& session) {
  Failure failure;
  try {
    throw;
  } catch (const InputError& error) {
    failure = {session.control.cancelled() ? ExitCode::inconclusive : ExitCode::bad_input, error.what()};
  } catch (const Interrupted& error) {
    failure = {ExitCode::inconclusive, error.what()};
  } catch (const ClosedPipe& error) {
    return {ExitCode::failed, error.what()};
  } catch (const MachineError& error) {
    failure = {ExitCode::failed, error.what()};
  } catch (const std::bad_alloc&) {
    failure = {ExitCode::failed, "out of memory"};
  } catch (const std::exception& error) {
    failure = {ExitCode::failed, std::string("internal error: ") + error.what()};
  } catch (...) {
    failure = {ExitCode::failed, "internal error in a library"};
  }
  session.tell(failure.message);
  return failure;
}

}  // namespace cutdensity::cli
