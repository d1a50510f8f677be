// The table of the families' kernels. Highway compiles this file once for each instruction set.
#include "tools/optimizer/formula_kernel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tools/optimizer/probe_kernel.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include "tools/optimizer/descending_thresholds-inl.hpp"
#include "tools/optimizer/exponential_clocks-inl.hpp"
#include "tools/optimizer/ranked_thresholds-inl.hpp"
#include "tools/optimizer/single_threshold-inl.hpp"
#include "tools/optimizer/staged_kleinberg_tardos-inl.hpp"
#include "tools/optimizer/turn_sequence-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

search::ProbeFamily probe_family_of(SchemeType type) {
  switch (type) {
    case SchemeType::exponential_clocks:
      return {.kernel = run_pass<ClockFormula>, .is_linear = true};
    case SchemeType::single_threshold:
      return {.kernel = run_pass<SingleFormula>, .is_linear = true};
    case SchemeType::descending_thresholds:
      return {.kernel = run_pass<DescendingFormula>};
    case SchemeType::independent_thresholds:
      return {.kernel = run_pass<RankedFormula>, .wider = SchemeType::ranked_thresholds};
    case SchemeType::kleinberg_tardos:
      return {.kernel = run_pass<StagedFormula>, .wider = SchemeType::staged_kleinberg_tardos};
    case SchemeType::staged_kleinberg_tardos:
      return {.kernel = run_pass<StagedFormula>};
    case SchemeType::ranked_thresholds:
      return {.kernel = run_pass<RankedFormula>};
    case SchemeType::positional_thresholds:
      return {.kernel = run_pass<TurnFormula>, .wider = SchemeType::turn_sequence};
    case SchemeType::turn_sequence:
      return {.kernel = run_pass<TurnFormula>};
    case SchemeType::formula:
      return {.kernel = search::run_formula_pass};
  }
  fail_on_unknown(type);
}

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "base/support/vector_dispatch.hpp"

namespace cutdensity::search {

ProbeFamily probe_family(SchemeType type) {
  static const auto kLookup = CUTDENSITY_KERNEL(probe_family_of, VectorPath::best);
  return kLookup(type);
}

}  // namespace cutdensity::search
#endif
