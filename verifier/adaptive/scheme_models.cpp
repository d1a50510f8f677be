// The table of the families' models. Highway compiles this file once for each instruction set.
#include "verifier/adaptive/scheme_lanes.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "verifier/adaptive/scheme_models.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include "verifier/adaptive/descending_thresholds-inl.hpp"
#include "verifier/adaptive/exponential_clocks-inl.hpp"
#include "verifier/adaptive/formula_model.hpp"
#include "verifier/adaptive/ranked_thresholds-inl.hpp"
#include "verifier/adaptive/single_threshold-inl.hpp"
#include "verifier/adaptive/staged_kleinberg_tardos-inl.hpp"
#include "verifier/adaptive/turn_sequence-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

constexpr FamilyModels kFormulaModels = {no_lanes, nullptr, formula_model};

const FamilyModels& models_of(SchemeType type) {
  switch (type) {
    case SchemeType::exponential_clocks:
      return kClockModels;
    case SchemeType::single_threshold:
      return kSingleModels;
    case SchemeType::descending_thresholds:
      return kDescendingModels;
    case SchemeType::independent_thresholds:
    case SchemeType::ranked_thresholds:
      return kRankedModels;
    case SchemeType::kleinberg_tardos:
    case SchemeType::staged_kleinberg_tardos:
      return kStagedModels;
    case SchemeType::positional_thresholds:
    case SchemeType::turn_sequence:
      return kTurnModels;
    case SchemeType::formula:
      return kFormulaModels;
  }
  fail_on_unknown(type);
}

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "base/support/vector_dispatch.hpp"

namespace cutdensity {

const FamilyModels& family_models(SchemeType type, VectorPath path) { return CUTDENSITY_KERNEL(models_of, path)(type); }

}  // namespace cutdensity
#endif
