#pragma once

// What is to be proved, as read from a result file. The file's verdict is ignored.

#include <optional>
#include <string>

#include "term.hpp"

namespace recheck {

struct Piece {
  Surd from;
  Surd to;
  std::vector<Surd> density;       ///< Coefficients of 1, u, u^2, ...
  std::vector<Surd> distribution;  ///< The integral of the density from 0, likewise.
};

/// The formulas. Kleinberg-Tardos rounding has one stage, independent thresholds have one rank, and
/// positional thresholds have one turn for each place.
enum class Family { clocks, single, descending, ranked, staged, turns, formula };

/// A stage with its length, a rank with its share, a turn with its chance, or another density with the amount 1.
struct Part {
  Surd amount;
  std::vector<Piece> pieces;
  std::size_t place = 0;  ///< Of a turn, from 0.
};

struct Scheme {
  std::string type;
  Family family;
  Surd weight;
  std::vector<Part> parts = {};
  std::optional<Surd> power = {};
  std::shared_ptr<const Term> term = {};  ///< Its curves are the parts.
  std::string text = {};                  ///< The same as it was given, with its names.
};

struct Statement {
  std::vector<Scheme> schemes;
  Surd claim;
  bool is_upper = false;  ///< There is no claim, and the result's `upper` stands in for it.
  long terminals = 0;     ///< 0 for any.
};

/// Checks exactly that the weights, the shares and every density are nonnegative and have mass 1. Throws BadInput if
/// not.
Statement read_statement(const std::string& text, const std::optional<std::string>& other_claim);

std::string to_string(const Surd& x);
std::string to_string(const Statement& statement);

}  // namespace recheck
