#pragma once

#include <boost/multiprecision/gmp.hpp>

#include "base/numeric/exact.hpp"

namespace cutdensity {

// Expression templates are off: with them, `auto` can keep a reference to a dead temporary.
using BigInteger = boost::multiprecision::number<boost::multiprecision::gmp_int, boost::multiprecision::et_off>;
using BigRational = boost::multiprecision::number<boost::multiprecision::gmp_rational, boost::multiprecision::et_off>;

/// rational + root * sqrt(radicand). The radicand is 0 exactly when root is 0.
struct Exact::Parts {
  BigRational rational;
  BigRational root;
  std::int64_t radicand = 0;
};

}  // namespace cutdensity
