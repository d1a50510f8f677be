// The table of the families' models. Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "verifier/adaptive/scheme_models.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include "verifier/adaptive/descending_thresholds-inl.hpp"
#include "verifier/adaptive/exponential_clocks-inl.hpp"
#include "verifier/adaptive/positional_thresholds-inl.hpp"
#include "verifier/adaptive/ranked_thresholds-inl.hpp"
#include "verifier/adaptive/single_threshold-inl.hpp"
#include "verifier/adaptive/staged_kleinberg_tardos-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

const FamilyModels& models_of(SchemeType type) {
  static constexpr std::array kTable = {&kClockModels,  &kSingleModels, &kDescendingModels, &kRankedModels,
                                        &kStagedModels, &kStagedModels, &kRankedModels,     &kPositionalModels};
  static_assert(kTable.size() == kAllSchemeTypes.size());
  return *kTable.at(static_cast<std::size_t>(type));
}

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "base/support/vector_dispatch.hpp"

namespace cutdensity {

const FamilyModels& family_models(SchemeType type, VectorPath path) { return CUTDENSITY_KERNEL(models_of, path)(type); }

}  // namespace cutdensity
#endif
