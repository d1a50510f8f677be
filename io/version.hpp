#pragma once

namespace cutdensity {

/// CMake reads the project's version from this line.
inline constexpr const char* kVersion = "1.2.0";

}  // namespace cutdensity
