#include "verifier/adaptive/scheme_lanes.hpp"

#include "verifier/crude_bounds.hpp"

namespace cutdensity {
namespace {

constexpr double kLargestInput = 1e30;  // Products of a few such numbers neither overflow nor hide an underflow.
constexpr std::size_t kMostQuadratureNodes = 24;

/// Writes `terms` coefficients and an error. The error also covers the rounding of one change of variable to a
/// part of [-1, 1], and of one evaluation there: fewer than 6 roundings a term.
void write_curve(const IntervalPolynomial& p, std::size_t terms, double* out) {
  double error = 0;
  for (std::size_t j = 0; j < p.size(); ++j) {
    out[j] = p[j].midpoint();
    error += p[j].radius() + static_cast<double>(6 * p.size()) * kRoundoff * p[j].magnitude();
  }
  out[terms] = inflate(error);
}

}  // namespace

SchemeLanes::SchemeLanes(const Mixture& mixture, const Reduction& reduction, const Control& control)
    : reduction_(reduction), clocks_(mixture.weight_of(SchemeType::exponential_clocks).interval()) {
  std::vector<std::pair<const Scheme*, std::size_t>> jobs;
  for (const Scheme& scheme : mixture.schemes()) {
    if (scheme.density.exponent()) {
      powers_.push_back({scheme.weight.interval(), scheme.density.exponent()->interval()});
    } else if (scheme.type != SchemeType::exponential_clocks) {
      Family& family = families_[static_cast<std::size_t>(scheme.type)];
      for (const Piece& piece : scheme.density.pieces()) family.terms = std::max(family.terms, piece.polynomial.size());
      jobs.emplace_back(&scheme, family.sources.size());
      family.sources.emplace_back();
    }
  }
  for (std::size_t nodes = 1; nodes <= kMostQuadratureNodes; ++nodes) rules_.push_back(gauss_rule(nodes));
  parallel_for(jobs.size(), control.alone_if(jobs.size() <= kBlockLanes), [&](std::size_t job, std::size_t) {
    control.throw_if_stopped();
    const Scheme& scheme = *jobs[job].first;
    Source& source = families_[static_cast<std::size_t>(scheme.type)].sources[jobs[job].second];
    add_pieces(scheme, source);
    add_lanes(scheme, source);
  });
  for (Family& family : families_) {
    usable_ = usable_ && family.terms < kMostCurveTerms;
    for (Source& source : family.sources) {
      source.offset = cell_size_;
      cell_size_ += 2 * family.terms + 3;
      for (const LocalPiece& piece : source.pieces) {
        for (const Interval& c : piece.density.coefficients()) usable_ = usable_ && c.magnitude() < kLargestInput;
      }
      const auto& lane = source.lanes.front();
      usable_ = usable_ && lane[kLeastSum] > 1 / kLargestInput && lane[kRestSlope] + lane[kRestExcess] < kLargestInput;
    }
  }
}

void SchemeLanes::add_pieces(const Scheme& scheme, Source& source) {
  const std::vector<Exact>& knots = reduction_.knots;
  std::uint32_t cell = 0;
  for (std::size_t i = 0; i < scheme.density.pieces().size(); ++i) {
    const Piece& piece = scheme.density.pieces()[i];
    const auto end = static_cast<std::uint32_t>(std::lower_bound(knots.begin(), knots.end(), piece.to) - knots.begin());
    const Exact centre = (piece.from + piece.to) / 2;
    const Exact radius = centre - piece.from;
    source.pieces.push_back({cell, end, centre.interval(), radius.interval(),
                             enclose(piece.polynomial.substituted(centre, radius)),
                             enclose(scheme.density.distribution_on(i).substituted(centre, radius))});
    cell = end;
  }
}

void SchemeLanes::add_lanes(const Scheme& scheme, Source& source) {
  const Terminals terminals = reduction_.terminals;
  std::array<double, kLaneFields> lane = {};
  const auto add_lane = [&](const Interval& weight) {
    lane[kWeight] = weight.midpoint();
    lane[kWeightError] = weight.radius();
    source.lanes.push_back(lane);
  };
  const Interval weight = scheme.weight.interval();
  const bool is_kleinberg_tardos = scheme.type == SchemeType::kleinberg_tardos;
  lane[kLeastSum] = is_kleinberg_tardos ? least_distribution_sum(scheme.density, terminals) : 1;
  if (terminals.is_any() && (is_kleinberg_tardos || scheme.type == SchemeType::independent_thresholds)) {
    const Interval slope = slope_range(scheme.density, reduction_.alpha);
    lane[kRestSlope] = is_kleinberg_tardos ? std::max(slope.lower(), lane[kLeastSum]) : slope.lower();
    const double excess = step_up(slope.upper() - lane[kRestSlope]);
    // For independent thresholds a larger slope only lowers the density.
    if (is_kleinberg_tardos) lane[excess < 1e-14 * lane[kRestSlope] ? kRestSlopeError : kRestExcess] = excess;
  }
  if (scheme.type != SchemeType::independent_thresholds) {
    add_lane(weight);
    return;
  }

  // The integrand is a product of factors 1 - t F and e^(-t c r). Each derivative multiplies its bound, 1, by at
  // most the sum of the F and c r. For k terminals it is a polynomial of degree k - 1.
  const auto others = static_cast<double>(reduction_.most_variables - 1);
  const double growth = std::min(step_up(others + lane[kRestSlope]), slope_range(scheme.density, 1).upper());
  const std::size_t degree = terminals.is_any() ? SIZE_MAX : reduction_.most_variables - 1;
  std::size_t rule = terminals.is_any() ? 5 : degree / 2;
  double error = quadrature_error(rules_[rule], growth, degree);
  while (error > 1e-13 && rule + 1 < rules_.size()) {
    const double finer = quadrature_error(rules_[rule + 1], growth, degree);
    if (!(finer < error)) break;
    error = finer;
    ++rule;
  }
  lane[kQuadratureError] = (weight * error).upper();
  for (std::size_t node = 0; node < rules_[rule].nodes.size(); ++node) {
    lane[kNode] = rules_[rule].nodes[node];
    add_lane(weight * rules_[rule].weights[node]);
    lane[kQuadratureError] = 0;
  }
  if (terminals.is_any()) return;
  lane[kNode] = 1;  // The chance of coming last is the integrand at t = 1, over k.
  add_lane(-weight / static_cast<double>(terminals.count()));
}

const SchemeLanes::LocalPiece& SchemeLanes::piece_in(const Source& source, std::uint32_t cell) {
  return *std::partition_point(source.pieces.begin(), source.pieces.end(),
                               [cell](const LocalPiece& piece) { return piece.end_cell <= cell; });
}

std::vector<double> SchemeLanes::curves_in(std::uint32_t cell) const {
  std::vector<double> curves(cell_size_);
  for (const Family& family : families_) {
    for (const Source& source : family.sources) {
      const LocalPiece& piece = piece_in(source, cell);
      const bool whole = piece.first_cell + 1 == piece.end_cell;
      const Interval origin = (reduction_.centre[cell] - piece.centre) / piece.radius;
      const Interval scale = reduction_.radius[cell] / piece.radius;
      // The true values lie in [-1, 1], however narrow the piece is.
      const auto clamped = [](const Interval& x) {
        return Interval(std::max(x.lower(), -1.0), std::min(x.upper(), 1.0));
      };
      const auto on_cell = [&](const IntervalPolynomial& p) {
        return whole ? p : p.substituted(clamped(origin), clamped(scale));
      };
      write_curve(on_cell(piece.density), family.terms, &curves[source.offset]);
      write_curve(on_cell(piece.distribution), family.terms + 1, &curves[source.offset + family.terms + 1]);
    }
  }
  return curves;
}

const std::vector<double>& SchemeLanes::Gathered::curves_in(std::uint32_t cell) {
  std::vector<double>& curves = cache_[cell];
  if (curves.empty()) curves = lanes_.curves_in(cell);
  return curves;
}

void SchemeLanes::Gathered::move_to(const Region& region) {
  constexpr std::size_t kCachedNumbers = std::size_t{1} << 20U;
  if (region.variables == region_.variables && region.cells == region_.cells) return;
  region_ = region;
  if (cache_.size() * (lanes_.cell_size_ + 16) > kCachedNumbers) cache_.clear();
  std::array<const double*, kMaxVariables> curves = {};
  for (std::size_t l = 0; l < region.variables; ++l) curves[l] = curves_in(region.cells[l]).data();

  for (std::size_t type = 0; type < blocks_.size(); ++type) {
    const Family& family = lanes_.families_[type];
    LaneBlocks& out = blocks_[type];
    out.terms = family.terms;
    out.block_rows = out.distribution_row(region.variables);
    out.rows.clear();
    std::size_t count = 0;
    for (const Source& source : family.sources) {
      // A scheme that draws no threshold near u1 or u2 does not cut the edge.
      if (piece_in(source, region.cells[0]).density.is_zero() && piece_in(source, region.cells[1]).density.is_zero())
        continue;
      for (const auto& lane : source.lanes) {
        const std::size_t block_size = out.block_rows * kBlockLanes;
        if (count % kBlockLanes == 0) {
          out.rows.resize(out.rows.size() + block_size);
          std::fill_n(&out.rows[out.rows.size() - block_size + kLeastSum * kBlockLanes], kBlockLanes,
                      1);  // Spare lanes divide by it.
        }
        double* cursor = &out.rows[out.rows.size() - block_size + count++ % kBlockLanes];
        const auto copy = [&cursor](const double* from, std::size_t rows) {
          for (std::size_t row = 0; row < rows; ++row) cursor[row * kBlockLanes] = from[row];
          return rows * kBlockLanes;
        };
        std::size_t advance = copy(lane.data(), kLaneFields);
        for (std::size_t curve = 0; curve < 2 + region.variables; ++curve) {
          cursor += advance;
          advance = curve < 2 ? copy(curves[curve] + source.offset, out.terms + 1)
                              : copy(curves[curve - 2] + source.offset + out.terms + 1, out.terms + 2);
        }
        out.largest_slope = count == 1 ? lane[kRestSlope] : std::max(out.largest_slope, lane[kRestSlope]);
        out.has_excess = (count > 1 && out.has_excess) || lane[kRestExcess] > 0;
      }
    }
    out.blocks = (count + kBlockLanes - 1) / kBlockLanes;
  }
}

}  // namespace cutdensity
