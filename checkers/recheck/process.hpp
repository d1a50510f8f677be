#pragma once

// The program's dealings with the system. No proof rests on this.

#include <string>

namespace recheck {

/// From now on, a lack of memory or threads, in any library, ends the process with exit code 4.
void guard_exit_code(bool json);
/// Returns the code, with which the program may now end.
int release_exit_code(int code);

/// After this long, or after Ctrl-C, should_stop() is true. If the work then goes on for a second, the process ends
/// as inconclusive.
void stop_after(double seconds);
bool should_stop();

/// OpenMP's default, within the processor time that a container allows.
int default_threads();

/// The text of a file, or of standard input for "-". Throws BadInput.
std::string read_text(const std::string& path);

}  // namespace recheck
