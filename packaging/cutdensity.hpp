// The library's interface; docs/library.md describes it. It prints nothing and keeps no global state.
#pragma once

#include "base/text/expression.hpp"
#include "densities/cut_density.hpp"
#include "io/config.hpp"
#include "io/result.hpp"
#include "packaging/support/version.hpp"
#include "tools/optimizer/optimize.hpp"
#include "verifier/verify.hpp"
