#pragma once

namespace cutdensity {

/// CMake reads the project's version from this line.
inline constexpr const char* kVersion = "1.3.0";

}  // namespace cutdensity
