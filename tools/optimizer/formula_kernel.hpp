// A user's formula in the search. For each order of the coordinates its term is unrolled into a list of operations,
// which run forward for the density and backward for its derivatives.
#pragma once

#include <mutex>

#include "densities/formula/formula.hpp"
#include "densities/formula/program.hpp"
#include "tools/optimizer/probe_kernel.hpp"

namespace cutdensity::search {

/// What all columns with one formula share.
class FormulaKind {
 public:
  struct Operation {
    enum Kind {
      kNumber,
      kCoordinate,
      kRest,
      kDistribution,
      kDensity,
      kDensityAtZero,
      kScale,
      kAdd,
      kMultiply,
      kInverse,
      kExp
    };
    Kind kind;
    std::size_t first = 0;   ///< An earlier operation, or a coordinate.
    std::size_t second = 0;  ///< Another, or a curve.
    double number = 0;
  };
  using Tape = std::vector<Operation>;

  /// The quadrature is chosen for this scheme's curves.
  FormulaKind(const Scheme& scheme, Terminals terminals);

  [[nodiscard]] const Tape& tape_for(const Region& region) const;

  const std::shared_ptr<const Formula> formula;
  const bool merges_rest;
  const bool divides;  ///< By something that the curves may make 0.

 private:
  static constexpr std::size_t kOrders = (kMaxVariables + 1) * kMaxVariables * kMaxVariables;

  Terminals terminals_;
  std::shared_ptr<const Program> program_;
  mutable std::array<std::once_flag, kOrders> made_;
  mutable std::array<Tape, kOrders> tapes_;
};

/// The kernel of `formula` schemes.
void run_formula_pass(const ProbePass& pass);

}  // namespace cutdensity::search
