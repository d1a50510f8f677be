// The library's interface; docs/library.md describes it. It prints nothing and keeps no global state.
#pragma once

#include "densities/cut_density.hpp"
#include "io/config.hpp"
#include "io/result.hpp"
#include "optimizer/optimize.hpp"
#include "support/version.hpp"
#include "text/expression.hpp"
#include "verifier/verify.hpp"
