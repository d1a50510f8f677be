#include "io/platform.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <string>

#if defined(CUTDENSITY_ON_LINUX)
#include <linux/limits.h>
#include <linux/magic.h>
#include <malloc.h>
#include <sys/vfs.h>
#include <sys/xattr.h>
#elif defined(__APPLE__)
#include <copyfile.h>
#endif

namespace cutdensity::platform {

#if defined(CUTDENSITY_ON_LINUX)

bool stands_for_open_file(const std::filesystem::path& folder, const std::filesystem::path& entry) {
  std::error_code ignored;
  struct statfs system = {};
  return std::filesystem::is_symlink(entry, ignored) && statfs(folder.c_str(), &system) == 0 &&
         system.f_type == PROC_SUPER_MAGIC;
}

int reserve_room(int file, off_t size, off_t count) { return posix_fallocate(file, size, count); }

int copy_access_list(const std::filesystem::path& old_path, int new_file) {
  constexpr const char* kAccessList = "system.posix_acl_access";
  fremovexattr(new_file, kAccessList);  // It may have got one from its folder.
  std::string names(XATTR_LIST_MAX, '\0');
  std::string value(XATTR_SIZE_MAX, '\0');
  const ssize_t length = listxattr(old_path.c_str(), names.data(), names.size());
  for (const char* name = names.data(); name - names.data() < length; name += std::strlen(name) + 1) {
    const ssize_t size = getxattr(old_path.c_str(), name, value.data(), value.size());
    const bool copied = size >= 0 && fsetxattr(new_file, name, value.data(), static_cast<std::size_t>(size), 0) == 0;
    if (!copied && std::string_view(name).starts_with("system.")) return EPERM;  // That includes NFS's lists.
  }
  return 0;
}

void release_free_memory() {
#if defined(__GLIBC__)
  malloc_trim(0);
#endif
}

#else

bool stands_for_open_file(const std::filesystem::path& folder, const std::filesystem::path& entry) {
  std::error_code ignored;
  return std::filesystem::equivalent(folder, "/dev/fd", ignored) && std::filesystem::exists(entry, ignored);
}

int reserve_room(int file, off_t size, off_t count) {
  const std::string zeros(static_cast<std::size_t>(count), '\0');
  for (off_t done = 0; done < count;) {
    const ssize_t written = pwrite(file, zeros.data(), static_cast<std::size_t>(count - done), size + done);
    if (written < 0 && errno != EINTR) return errno;
    done += written < 0 ? 0 : written;
  }
  return 0;
}

int copy_access_list([[maybe_unused]] const std::filesystem::path& old_path, [[maybe_unused]] int new_file) {
#if defined(__APPLE__)
  const int old_file = open(old_path.c_str(), O_RDONLY | O_CLOEXEC);
  const bool copied = old_file >= 0 && fcopyfile(old_file, new_file, nullptr, COPYFILE_ACL | COPYFILE_XATTR) == 0;
  if (old_file >= 0) close(old_file);
  if (!copied) return EPERM;
#endif
  return 0;
}

void release_free_memory() {}

#endif

}  // namespace cutdensity::platform
