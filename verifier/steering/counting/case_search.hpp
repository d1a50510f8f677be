#pragma once

#include "verifier/counting/case_work.hpp"

namespace cutdensity {

/// Relaxes and cuts a case for as long as that pays, and then settles or splits it.
CountedPoint work_on_case(CaseWork& work, const SearchOrders& orders);

}  // namespace cutdensity
