#pragma once

#include <string>
#include <string_view>

namespace cutdensity {

inline bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

/// Unpacks all members of a gzip file. Throws InputError, naming the file, if it is damaged or unpacks to more than the
/// limit.
std::string gunzip(std::string_view bytes, const std::string& file, std::size_t limit_mib);

}  // namespace cutdensity
