#pragma once

#include <string>
#include <vector>

#include "base/support/control.hpp"

namespace cutdensity::cli {

/// A control that Ctrl-C cancels, and that shows progress if standard error is a terminal.
/// A second Ctrl-C ends the process at once, with exit code 3.
Control console_control();

/// Writes to standard output. Throws MachineError if that fails.
void print(const std::string& text);

/// Writes one line to standard error, with control characters made visible.
void print_message(const std::string& line);

/// Rows as aligned columns. Cells are made printable.
std::string table_text(const std::vector<std::vector<std::string>>& rows);

}  // namespace cutdensity::cli
