#pragma once

#include <hwy/highway.h>

#include "base/support/vector_path.hpp"

/// The copy of FUNCTION that Highway compiled for PATH. Highway's own dispatch would keep the choice
/// in a process-wide variable; this keeps it in the call. Every arm64 has NEON, so there it is the only copy.
#define CUTDENSITY_KERNEL(FUNCTION, PATH)                                \
  ::cutdensity::choose_kernel<decltype(&HWY_STATIC_DISPATCH(FUNCTION))>( \
      PATH, HWY_CHOOSE_AVX3(FUNCTION), HWY_CHOOSE_AVX2(FUNCTION), &HWY_STATIC_DISPATCH(FUNCTION))

namespace cutdensity {

template <class Kernel>
Kernel choose_kernel(VectorPath path, Kernel avx512, Kernel avx2, Kernel portable) {
  const VectorPath chosen = resolve(path);
  if (chosen == VectorPath::avx512 && avx512 != nullptr) return avx512;
  if (chosen != VectorPath::portable && avx2 != nullptr) return avx2;
  return portable;
}

}  // namespace cutdensity
