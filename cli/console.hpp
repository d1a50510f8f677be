#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace cutdensity::cli {

/// From now on Ctrl-C and SIGTERM cancel the work. A second Ctrl-C ends the process at once, with exit code 3.
void stop_at_signals();
/// Does what they do. It is safe in a signal handler.
void request_stop();

/// It prints with the next two functions, is cancelled by those signals, and shows progress if standard error is a
/// terminal.
Session console_session();

/// Writes to standard output. Throws MachineError if that fails, and ClosedPipe if nobody reads it any more.
void print(const std::string& text);

/// Writes one line to standard error, with control characters made visible.
void print_message(const std::string& line);

/// Rows as aligned columns. Cells are made printable.
std::string table_text(const std::vector<std::vector<std::string>>& rows);

}  // namespace cutdensity::cli
