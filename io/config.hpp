// Configs: their reader, and their writer.
#pragma once

#include "io/reader/config_reader.hpp"

namespace cutdensity {

/// A file that reads back as the same config.
std::string config_text(const Config& config);

}  // namespace cutdensity
