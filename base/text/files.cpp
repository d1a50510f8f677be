#include "base/text/files.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

#include "base/support/errors.hpp"

namespace cutdensity {
namespace {

namespace fs = std::filesystem;

std::string last_system_error() { return std::generic_category().message(errno); }

}  // namespace

std::string display_name(const std::string& path) { return path == "-" ? "standard input" : path; }

std::string read_file(const std::string& path, std::size_t limit_mib) {
  const auto close_file = [](std::FILE* file) {
    if (file != stdin) static_cast<void>(std::fclose(file));
  };
  const std::unique_ptr<std::FILE, decltype(close_file)> file(path == "-" ? stdin : std::fopen(path.c_str(), "rb"),
                                                              close_file);
  if (!file) throw InputError(path + ": cannot read: " + last_system_error());
  std::string bytes;
  std::array<char, 1U << 16U> buffer{};
  while (const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file.get())) {
    if (bytes.size() + count > limit_mib << 20U)
      throw InputError(display_name(path) + ": the file is larger than the limit of " + std::to_string(limit_mib) +
                       " MiB");
    bytes.append(buffer.data(), count);
  }
  if (std::ferror(file.get()) != 0) throw InputError(display_name(path) + ": cannot read: " + last_system_error());
  return bytes;
}

bool file_exists(const std::string& path) {
  std::error_code ignored;
  return fs::exists(path, ignored) && !fs::is_directory(path, ignored);
}

bool holds_data(const std::string& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored) && fs::file_size(path, ignored) != 0;
}

bool same_file(const std::string& first, const std::string& second) {
  struct stat a = {};
  struct stat b = {};
  return (first == "-" ? fstat(STDIN_FILENO, &a) : stat(first.c_str(), &a)) == 0 && stat(second.c_str(), &b) == 0 &&
         S_ISREG(b.st_mode) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

}  // namespace cutdensity
