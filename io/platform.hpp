// All that needs more than POSIX. On Linux each call uses what Linux has. Elsewhere it falls back to plain POSIX, and
// so it does where CUTDENSITY_POSIX_ONLY is defined, which lets the tests run the fallback on Linux.
#pragma once

#include <sys/types.h>

#include <filesystem>

#if defined(__linux__) && !defined(CUTDENSITY_POSIX_ONLY)
#define CUTDENSITY_ON_LINUX
/// In a program's main file: has the loader call FUNCTION(count, words) before any library's constructor. Elsewhere
/// nothing happens, so main must call it too.
#define CUTDENSITY_CALL_FIRST(FUNCTION) \
  [[gnu::section(".preinit_array"), gnu::used]] constexpr void (*kCalledFirst)(int, char**) = FUNCTION
#else
#define CUTDENSITY_CALL_FIRST(FUNCTION) static_assert(true)
#endif

namespace cutdensity::platform {

/// Whether this entry of that folder stands for a file that a process has open, and so is no name to replace.
bool stands_for_open_file(const std::filesystem::path& folder, const std::filesystem::path& entry);

// These two return 0, or the system's number for the error.

/// Makes sure that the disk has room for `count` more bytes at the end of a file, whose length is `size`.
int reserve_room(int file, off_t size, off_t count);

/// Gives a new file the access list and the other extended attributes of an old one. Plain POSIX has neither.
int copy_access_list(const std::filesystem::path& old_path, int new_file);

/// Gives freed memory back to the system, where that can be asked for.
void release_free_memory();

}  // namespace cutdensity::platform
