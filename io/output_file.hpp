#pragma once

#include <string>

#include "base/support/errors.hpp"

namespace cutdensity {

/// The reader of a pipe has gone, as `head` does once it has enough. That calls for no message.
class ClosedPipe : public MachineError {
 public:
  ClosedPipe() : MachineError("cannot write: the pipe is closed") {}
};

/// Makes the file hold `contents`, and follows links. Throws MachineError.
///
/// A regular file is replaced in one step, with its owner, mode and access list, so a crash leaves the old or the new
/// contents. One that cannot be replaced so, such as a mount point, is overwritten once there is room. A stream is
/// written to.
void write_file(const std::string& path, const std::string& contents);

/// Fails now, before long work, where write_file would fail later.
void require_writable(const std::string& path);

/// Whether a second write would add to the first: "-", a pipe, a device, or a file that a process holds open for us.
bool is_stream(const std::string& path);

/// Whether it is "-" or another name for where standard output goes.
bool is_standard_output(const std::string& path);

}  // namespace cutdensity
