#pragma once

#include <cstddef>
#include <string>

namespace cutdensity {

/// The bytes of a file, or of standard input for "-". Throws InputError if it cannot be read or is past the limit.
std::string read_file(const std::string& path, std::size_t limit_mib);

/// How messages name the file.
std::string display_name(const std::string& path);

bool file_exists(const std::string& path);
/// Whether it is a regular file that is not empty.
bool holds_data(const std::string& path);
/// Whether both name one regular file. The first may be "-", for standard input.
bool same_file(const std::string& first, const std::string& second);

}  // namespace cutdensity
