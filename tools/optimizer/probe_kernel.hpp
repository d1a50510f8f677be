#pragma once

#include <span>

#include "base/numeric/quadrature.hpp"
#include "base/support/vector_path.hpp"
#include "tools/optimizer/design.hpp"

namespace cutdensity::search {

inline constexpr std::size_t kPackLanes = 8;

/// A row of kPackLanes numbers for each of three things in each part of each cell.
enum PackRow : std::size_t { kLeftEnd, kRightEnd, kMassBefore, kPackRows };

struct alignas(64) PackLanes : std::array<double, kPackLanes> {};

/// Up to kPackLanes columns of one kind, with equally many parts, side by side.
struct Pack {
  Kind kind;
  std::size_t parts;
  std::vector<PackLanes> rows;
  std::vector<std::size_t> columns = {};  ///< Their places in the design.
  PackLanes weights = {};
  std::vector<std::vector<Turn>> turns = {};  ///< Of each column.

  [[nodiscard]] std::size_t row(std::size_t cell, std::size_t part) const { return (cell * parts + part) * kPackRows; }
};

/// Floats are twice as quick, and good to about 1e-6. A formula scheme always takes doubles.
enum class Precision { doubles, floats };

/// One pass over some probes. It does whichever of three jobs has somewhere to put its result.
struct ProbePass {
  const Space& space;
  const Quadrature& rule;
  const Pack& pack;
  Precision precision;
  std::span<const Probe> probes;
  PackLanes* totals = nullptr;  ///< Adds the weighted densities at each probe.
  PackLanes* each = nullptr;    ///< Sets the densities at each probe.
  PackLanes* gradient =
      nullptr;  ///< Adds, by the probes' multipliers, the derivatives by `rows`, and then the densities.
};

/// A family's row in the table of probe_kernel.cpp.
struct ProbeFamily {
  /// The cut densities in plain floating point: the search's inner loop.
  void (*kernel)(const ProbePass& pass);
  /// The cut density is linear in the threshold density, so one column holds any mixture of this type.
  bool is_linear = false;
  /// A type that has this one as a special case.
  std::optional<SchemeType> wider = {};
};

ProbeFamily probe_family(SchemeType type);

}  // namespace cutdensity::search
