#include "base/support/vector_path.hpp"

#include <algorithm>

#include "base/support/errors.hpp"

namespace cutdensity {

std::string name_of(VectorPath path) {
  switch (path) {
    case VectorPath::avx512:
      return "avx512";
    case VectorPath::avx2:
      return "avx2";
    case VectorPath::portable:
      return "portable";
    case VectorPath::neon:
      return "neon";
    case VectorPath::best:
      break;
  }
  return "best";
}

// Highway can tell this too, but loading its library calibrates a timer for as long as a small proof takes.
std::vector<VectorPath> available_vector_paths() {
  std::vector<VectorPath> paths;
#if defined(__x86_64__)
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi") &&
                    __builtin_cpu_supports("bmi2");
  const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  if (avx2 && avx512) paths.push_back(VectorPath::avx512);
  if (avx2) paths.push_back(VectorPath::avx2);
#elif defined(__aarch64__)
  paths.push_back(VectorPath::neon);
#endif
  paths.push_back(VectorPath::portable);
  return paths;
}

VectorPath resolve(VectorPath path) {
  const std::vector<VectorPath> paths = available_vector_paths();
  if (path == VectorPath::best) return paths.front();
  if (std::find(paths.begin(), paths.end(), path) == paths.end())
    throw InputError("this processor cannot run the " + name_of(path) + " path");
  return path;
}

}  // namespace cutdensity
