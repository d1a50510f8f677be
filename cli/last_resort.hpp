#pragma once

namespace cutdensity::cli {

/// From now on, whatever ends the process behind our back ends it with exit code 4, and with `json` an error object.
/// GMP and MPFR abort when memory runs out, Clp may crash, and OpenMP's runtime exits with 1, which means "refuted".
void guard_exit_code(bool json);

/// The program is about to end with a code of its own.
void release_exit_code();

}  // namespace cutdensity::cli
