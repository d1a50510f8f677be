// The table of the families' kernels. Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tools/optimizer/probe_kernel.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include "tools/optimizer/descending_thresholds-inl.hpp"
#include "tools/optimizer/exponential_clocks-inl.hpp"
#include "tools/optimizer/positional_thresholds-inl.hpp"
#include "tools/optimizer/ranked_thresholds-inl.hpp"
#include "tools/optimizer/single_threshold-inl.hpp"
#include "tools/optimizer/staged_kleinberg_tardos-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

const search::ProbeFamily& probe_family_of(SchemeType type) {
  static constexpr std::array<search::ProbeFamily, kAllSchemeTypes.size()> kTable = {{
      {run_pass<ClockFormula>, true},
      {run_pass<SingleFormula>, true},
      {run_pass<DescendingFormula>},
      {run_pass<RankedFormula>, false, SchemeType::ranked_thresholds},
      {run_pass<StagedFormula>, false, SchemeType::staged_kleinberg_tardos},
      {run_pass<StagedFormula>},
      {run_pass<RankedFormula>},
      {run_pass<PositionalFormula>},
  }};
  return kTable.at(static_cast<std::size_t>(type));
}

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "base/support/vector_dispatch.hpp"

namespace cutdensity::search {

const ProbeFamily& probe_family(SchemeType type) {
  static const auto kLookup = CUTDENSITY_KERNEL(probe_family_of, VectorPath::best);
  return kLookup(type);
}

}  // namespace cutdensity::search
#endif
