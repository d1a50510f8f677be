#include "io/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <optional>
#include <system_error>

#include "io/platform.hpp"

namespace cutdensity {
namespace {

using Path = std::filesystem::path;

[[noreturn]] void fail_to_write(const std::string& path, int error) {
  if (error == EPIPE) throw ClosedPipe();
  throw MachineError(path + ": cannot write: " + std::generic_category().message(error));
}

Path folder_of(const Path& path) { return path.has_parent_path() ? path.parent_path() : "."; }

/// Where a path leads.
struct Destination {
  Path path;                        ///< The end of its chain of links, which need not exist.
  std::optional<struct stat> file;  ///< What is there now.
  int descriptor = -1;              ///< Set if this process has it open. Writing there keeps the place and ">>".
  bool is_stream = false;

  explicit Destination(const std::string& given) : path(given) {
    if (struct stat status = {}; stat(given.c_str(), &status) == 0) file = status;
    follow_links(given);
    for (const int standard : {STDERR_FILENO, STDOUT_FILENO}) {
      struct stat status = {};
      if (file && fstat(standard, &status) == 0 && status.st_dev == file->st_dev && status.st_ino == file->st_ino)
        descriptor = standard;
    }
    if (given == "-") descriptor = STDOUT_FILENO;
    is_stream = is_stream || descriptor >= 0 || (file && !S_ISREG(file->st_mode));
  }

 private:
  void follow_links(const std::string& given) {
    constexpr int kMostLinks = 40;  // As in Linux.
    std::error_code ignored;
    for (int links = 0; !platform::stands_for_open_file(folder_of(path), path); ++links) {
      if (!std::filesystem::is_symlink(path, ignored)) return;
      if (links == kMostLinks) fail_to_write(given, ELOOP);
      path = folder_of(path) / std::filesystem::read_symlink(path, ignored);
    }
    is_stream = true;
    for (const char* own : {"/proc/self/fd", "/dev/fd"}) {
      if (std::filesystem::equivalent(folder_of(path), own, ignored)) descriptor = std::stoi(path.filename());
    }
  }
};

// Each of these returns 0, or the system's number for the error.

int write_all(int file, const std::string& contents) {
  for (std::size_t done = 0; done < contents.size();) {
    const ssize_t count = write(file, contents.data() + done, contents.size() - done);
    if (count >= 0) done += static_cast<std::size_t>(count);
    if (count < 0 && errno != EINTR) return errno;
  }
  return 0;
}

int close_after(int file, int error) { return close(file) != 0 && error == 0 ? errno : error; }

int write_through(const Destination& to, const std::string& contents) {
  if (to.descriptor >= 0) return write_all(to.descriptor, contents);
  const int file = open(to.path.c_str(), O_WRONLY | O_APPEND | O_NOCTTY | O_CLOEXEC);
  return file < 0 ? errno : close_after(file, write_all(file, contents));
}

int replace_by_renaming(const Destination& to, const std::string& contents) {
  Path temporary;
  int file = -1;
  for (int attempt = 0; file < 0; ++attempt) {
    temporary =
        folder_of(to.path) / (".cutdensity-" + std::to_string(getpid()) + "-" + std::to_string(attempt) + ".tmp");
    file = open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, to.file ? 0600 : 0666);
    if (file < 0 && errno != EEXIST) return errno;
  }
  int error = write_all(file, contents);
  if (error == 0 && to.file &&
      (fchown(file, to.file->st_uid, to.file->st_gid) != 0 || fchmod(file, to.file->st_mode & 07777U) != 0))
    error = EPERM;
  if (error == 0 && to.file) error = platform::copy_access_list(to.path, file);
  if (error == 0 && fsync(file) != 0) error = errno;
  error = close_after(file, error);
  if (error == 0 && std::rename(temporary.c_str(), to.path.c_str()) != 0) error = errno;
  if (error != 0) unlink(temporary.c_str());
  return error;
}

int overwrite(const Destination& to, const std::string& contents) {
  const int file = open(to.path.c_str(), O_WRONLY | O_CLOEXEC);
  if (file < 0) return errno;
  // The room is claimed first, so that a full disk leaves the old contents.
  const auto size = static_cast<off_t>(contents.size());
  const off_t old_size = to.file->st_size;
  if (const int error = size > old_size ? platform::reserve_room(file, old_size, size - old_size) : 0)
    return close_after(file, ftruncate(file, old_size) == 0 ? error : errno);
  int error = write_all(file, contents);
  if (error == 0 && (ftruncate(file, size) != 0 || fsync(file) != 0)) error = errno;
  return close_after(file, error);
}

}  // namespace

void write_file(const std::string& path, const std::string& contents) {
  const Destination to(path);
  int error = to.is_stream ? write_through(to, contents) : replace_by_renaming(to, contents);
  // A mount point, another user's file, or a file in a folder that is closed to us.
  const bool stays_put = error == EBUSY || error == EXDEV || error == EPERM || error == EACCES || error == EROFS;
  if (!to.is_stream && to.file && stays_put) error = overwrite(to, contents);
  if (error != 0) fail_to_write(path, error);
}

void require_writable(const std::string& path) {
  const Destination to(path);
  if (to.descriptor >= 0) {
    if ((fcntl(to.descriptor, F_GETFL) & O_ACCMODE) == O_RDONLY) fail_to_write(path, EBADF);
    return;
  }
  if (to.file && S_ISDIR(to.file->st_mode)) throw MachineError(path + ": cannot write: it is a directory");
  if (access((to.file ? to.path : folder_of(to.path) / ".").c_str(), W_OK) != 0) fail_to_write(path, errno);
}

bool is_stream(const std::string& path) { return Destination(path).is_stream; }

bool is_standard_output(const std::string& path) { return Destination(path).descriptor == STDOUT_FILENO; }

}  // namespace cutdensity
