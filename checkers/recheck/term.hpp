#pragma once

// A formula scheme's term, as a tree. The text must be in the canonical form of a result.

#include <map>
#include <memory>
#include <optional>

#include "numbers.hpp"

namespace recheck {

struct Term {
  enum Kind {
    kNumber,
    kTerminals,
    kTime,
    kAtOwn,
    kAtOther,
    kAdd,
    kMultiply,
    kInverse,
    kExp,
    kSum,
    kProduct,
    kIntegral
  };
  enum Reads { kCoordinate, kDistribution, kDensity };
  enum Side { kBothSides, kAbove, kBelow };

  Kind kind;
  std::shared_ptr<const Term> a = {};
  std::shared_ptr<const Term> b = {};
  Surd number = {};
  Reads reads = kCoordinate;
  std::size_t curve = 0;
  Side side = kBothSides;
  /// For a sum or a product, the sign of its body, less 1 for a product, where that is certain: at v = 0, or for the
  /// coordinates above u at v = u. 1 stands for "at least 0", and -1 for "at most 0".
  std::optional<int> sign_at_start = {};
  std::size_t size = 1;  ///< With what is shared counted each time.
};

/// `field` is the d of the numbers so far. Throws BadInput, or OutOfReach for a term that expands too far.
std::shared_ptr<const Term> read_term(const std::string& text, const std::vector<std::string>& curves,
                                      const std::map<std::string, std::string>& where, long& field);

}  // namespace recheck
