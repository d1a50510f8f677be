#pragma once

#include <string>
#include <vector>

#include "densities/scheme.hpp"

namespace cutdensity {

/// A number of terminals, or every number at once (the default).
class Terminals {
 public:
  static constexpr std::int64_t kMost = 1'000'000'000;

  Terminals() = default;
  /// Throws InputError unless 2 <= count <= kMost.
  explicit Terminals(std::int64_t count);

  [[nodiscard]] bool is_any() const { return count_ == 0; }
  /// 0 for any.
  [[nodiscard]] std::int64_t count() const { return count_; }
  [[nodiscard]] std::string text() const { return is_any() ? "any" : std::to_string(count_); }
  friend bool operator==(const Terminals&, const Terminals&) = default;

 private:
  std::int64_t count_ = 0;
};

/// Rounding schemes with positive weights that sum to exactly 1.
class Mixture {
 public:
  /// Weights within a relative 1e-5 of summing to 1 are rescaled, and schemes of weight 0 are dropped.
  /// A negative weight or a bad list is an EntryError; a larger miss is an InputError.
  explicit Mixture(std::vector<Scheme> schemes);

  [[nodiscard]] const std::vector<Scheme>& schemes() const { return schemes_; }
  /// The sum of the weights as given.
  [[nodiscard]] const Exact& given_weight() const { return given_weight_; }
  [[nodiscard]] Exact weight_of(SchemeType type) const;
  /// Whether a scheme is a user's formula. Nothing is known of that in advance, not even its sign.
  [[nodiscard]] bool has_formula() const;
  /// Whether a scheme is made for one number of terminals.
  [[nodiscard]] bool fixes_terminals() const;
  /// 0, 1 and every end of a piece, ascending and distinct.
  [[nodiscard]] std::vector<Exact> knots() const;

  /// Throws an EntryError, if a scheme cannot finish somewhere on the simplex, or is for another number.
  void require_finishes(Terminals terminals) const;

 private:
  std::vector<Scheme> schemes_;
  std::vector<std::size_t> given_index_;
  Exact given_weight_;
};

}  // namespace cutdensity
