// Column generation. The linear program weighs segments so that the cheapest scheme or strip is as dear as can be. Its
// dual is a mixture with a step density, and a hill climb looks for segments on which that mixture is high.

#include "tools/explanation/measure_search.hpp"

#include <map>
#include <set>

#include "tools/common/linear_program.hpp"
#include "tools/explanation/segments.hpp"
#include "tools/optimizer/evaluator.hpp"

namespace cutdensity {
namespace {

/// Few strips lose accuracy, and many slow the program down.
constexpr std::size_t kStrips = 480;
constexpr int kMostRounds = 120;
constexpr int kClimbSteps = 30;
constexpr std::size_t kMostClimbers = 2000;

std::vector<Exact> knots_of_others(const Mixture& mixture) {
  std::set<Exact> knots = {0, 1};
  for (const Scheme& scheme : mixture.schemes()) {
    if (scheme.traits().is_single_threshold()) continue;
    for (const Part& part : scheme.parts) {
      for (const Piece& piece : part.density.pieces()) knots.insert(piece.to);
    }
  }
  return {knots.begin(), knots.end()};
}

/// The search's densities are linear in each cell, and constant in the first. So the cells are fine.
search::Space space_for(const std::vector<Exact>& own, Terminals terminals) {
  std::set<Exact> knots(own.begin(), own.end());
  knots.insert(std::min(own[1], power_of_ten(-5)));
  for (std::int64_t i = 1; i < 96; ++i) knots.insert(Exact(i, 96));
  search::Space space({knots.begin(), knots.end()}, 1, terminals);
  space.least_first_share = 0;
  return space;
}

class MeasureSearch {
 public:
  MeasureSearch(const Mixture& mixture, Terminals terminals, const Control& control)
      : control_(control),
        maker_(knots_of_others(mixture), kStrips, terminals),
        space_(space_for(knots_of_others(mixture), terminals)),
        program_(make_linear_program(control_)) {
    for (const Scheme& scheme : mixture.schemes()) {
      if (!scheme.traits().is_single_threshold()) design_.push_back(space_.column(scheme));
    }
    program_->scaling(0);  // Densities near 0 would mislead it.
    // Column 0 is the limit. Row 0 sums the weights; the others say that a scheme or a strip costs at least the limit.
    program_->addColumn(0, nullptr, nullptr, 0, COIN_DBL_MAX, -1);
    RowBatch rows;
    rows.end_row(-COIN_DBL_MAX, static_cast<double>(maker_.strips()));
    for (std::size_t row = 0; row < design_.size() + maker_.strips(); ++row) {
      rows.add_term(0, -1);
      rows.end_row(0, COIN_DBL_MAX);
    }
    rows.add_to(*program_);
  }

  std::vector<WeightedSegment> run(const std::vector<std::vector<double>>& hints) {
    std::vector<Segment> found;
    for (std::size_t strip = 0; strip < maker_.strips(); ++strip) found.push_back(maker_.through(strip));
    std::vector<Segment> starts;
    for (const std::vector<double>& hint : hints) {
      if (const auto segment = maker_.near(hint, random_)) starts.push_back(*segment);
    }
    std::vector<WeightedSegment> measure;
    double best = 0;
    for (int round = 0, idle = 0; round < kMostRounds && idle < 6 && !control_.should_stop(); ++round) {
      add(found);
      program_->primal();
      if (!program_->isProvenOptimal()) break;
      measure = current_measure();
      const double limit = program_->primalColumnSolution()[0];
      idle = limit > best + 5e-7 || round < 10 ? 0 : idle + 1;
      best = limit;
      control_.report("the limit is near " + std::to_string(limit));
      random_.shuffle(starts);
      found = dearer_segments(std::span(starts).first(std::min(starts.size(), kMostClimbers / 4)), limit);
      drop_cheap_segments();
    }
    return measure;
  }

 private:
  [[nodiscard]] search::Probe probe_of(const Segment& segment) const {
    std::vector<std::int64_t> twice;
    for (std::size_t l = 0; l < segment.count; ++l) twice.push_back(segment.twice(l));
    std::sort(twice.begin(), twice.begin() + 2);
    std::sort(twice.rbegin(), twice.rend() - 2);
    Region region = {segment.count};
    std::vector<double> at;
    for (std::size_t l = 0; l < segment.count; ++l) {
      for (std::size_t end = 0; end < 2 && l >= 2; ++end) region.above.at(end) += twice[l] > twice[end] ? 1 : 0;
      at.push_back(static_cast<double>(twice[l]) / (2 * kWholeUnits) + (l == 1 ? 1e-12 : -1e-12));
    }
    return space_.probe(region, at, at);
  }

  /// Each strip that the segment sweeps, and what a threshold there costs on it at the least.
  [[nodiscard]] std::map<std::size_t, double> strip_costs(const Segment& segment) const {
    std::map<std::size_t, double> costs;
    for (std::size_t end = 0; end < 2; ++end) {
      if (!segment.sweeps.at(end)) continue;
      double rivals = 0;
      for (std::size_t l = 0; l < segment.count; ++l) {
        const bool loses_tie =
            l == 1 && end == 0 && segment.from[0] == segment.from[1] && segment.to[0] == segment.to[1];
        rivals += loses_tie || segment.from[l] > segment.from[end] || segment.to[l] > segment.to[end] ? 1 : 0;
      }
      const auto k = static_cast<double>(space_.terminals().count());
      const std::size_t strip = maker_.strip_of(segment.twice(end));
      costs[strip] += (rivals == 0 && k > 0 ? 1 - 1 / k : 1 / (1 + rivals)) / maker_.width(strip);
    }
    return costs;
  }

  [[nodiscard]] std::vector<search::Probe> probes_of(const std::vector<Segment>& segments) const {
    std::vector<search::Probe> probes(segments.size());
    std::transform(segments.begin(), segments.end(), probes.begin(), [this](const Segment& s) { return probe_of(s); });
    return probes;
  }

  // Weights are scaled by the number of strips, which brings them near 1.
  void add(const std::vector<Segment>& segments) {
    const std::vector<double> densities = search::Evaluator(space_, design_, control_).matrix(probes_of(segments));
    const double scale = 1 / static_cast<double>(maker_.strips());
    std::vector<CoinBigIndex> starts = {0};
    std::vector<int> rows;
    std::vector<double> values;
    for (std::size_t p = 0; p < segments.size(); ++p) {
      const auto put = [&](std::size_t row, double value) {
        if (!(value > 1e-10)) return;
        rows.push_back(static_cast<int>(row));
        values.push_back(value);
      };
      put(0, 1);
      for (std::size_t j = 0; j < design_.size(); ++j)
        put(1 + j, scale * std::fmin(densities[j * segments.size() + p], 1e4));
      for (const auto& [strip, cost] : strip_costs(segments[p])) put(1 + design_.size() + strip, scale * cost);
      starts.push_back(static_cast<CoinBigIndex>(rows.size()));
    }
    program_->addColumns(static_cast<int>(segments.size()), nullptr, nullptr, nullptr, starts.data(), rows.data(),
                         values.data());
    segments_.insert(segments_.end(), segments.begin(), segments.end());
  }

  void drop_cheap_segments() {
    std::vector<double> margins(program_->dualColumnSolution() + 1,
                                program_->dualColumnSolution() + 1 + segments_.size());
    const std::size_t kept = 6 * maker_.strips();
    if (margins.size() <= kept) return;
    std::nth_element(margins.begin(), margins.begin() + static_cast<std::ptrdiff_t>(kept), margins.end());
    std::vector<int> dropped;
    std::vector<Segment> left;
    for (int column = 1; column < program_->numberColumns(); ++column) {
      if (program_->dualColumnSolution()[column] > std::max(margins[kept], 1e-12) &&
          program_->getColumnStatus(column) != ClpSimplex::basic) {
        dropped.push_back(column);
      } else {
        left.push_back(segments_[column - 1]);
      }
    }
    program_->deleteColumns(static_cast<int>(dropped.size()), dropped.data());
    segments_ = std::move(left);
  }

  std::vector<Segment> dearer_segments(std::span<const Segment> starts, double limit) {
    const double* duals = program_->dualRowSolution();
    search::Design priced = design_;
    for (std::size_t j = 0; j < priced.size(); ++j) priced[j].weight = duals[1 + j];
    std::erase_if(priced, [](const search::Column& column) { return column.weight < 1e-12; });
    const search::Evaluator evaluator(space_, priced, control_);
    const auto heights_of = [&](const std::vector<Segment>& segments) {
      std::vector<double> heights = evaluator.densities(probes_of(segments));
      for (std::size_t p = 0; p < segments.size(); ++p) {
        for (const auto& [strip, cost] : strip_costs(segments[p]))
          heights[p] += duals[1 + design_.size() + strip] * cost;
      }
      return heights;
    };

    std::vector<Segment> climbers(starts.begin(), starts.end());
    for (std::size_t p = 0; p < segments_.size(); ++p) {
      if (program_->primalColumnSolution()[1 + p] > 0) climbers.insert(climbers.end(), 2, segments_[p]);
    }
    while (climbers.size() < kMostClimbers) climbers.push_back(segments_[random_.below(segments_.size())]);
    std::vector<double> heights = heights_of(climbers);
    // Each strip keeps the best segment through it, so that all climbers do not end on the same few.
    std::vector<std::pair<double, std::optional<Segment>>> best(maker_.strips() + 1, {limit + 1e-7, std::nullopt});
    for (int step = 0; step < kClimbSteps; ++step) {
      std::vector<Segment> trials = climbers;
      for (Segment& trial : trials) trial = maker_.changed(trial, random_).value_or(trial);
      const std::vector<double> tried = heights_of(trials);
      for (std::size_t p = 0; p < climbers.size(); ++p) {
        for (std::size_t end = 0; end < 2; ++end) {
          auto& known = best[trials[p].sweeps.at(end) ? maker_.strip_of(trials[p].twice(end)) : maker_.strips()];
          if (tried[p] > known.first) known = {tried[p], trials[p]};
        }
        if (!(tried[p] > heights[p])) continue;
        heights[p] = tried[p];
        climbers[p] = trials[p];
      }
    }
    std::set<Segment> found;
    for (const auto& known : best) {
      if (known.second) found.insert(*known.second);
    }
    for (std::size_t p = 0; p < climbers.size(); p += 4) {
      if (heights[p] > limit + 1e-7) found.insert(climbers[p]);
    }
    return {found.begin(), found.end()};
  }

  [[nodiscard]] std::vector<WeightedSegment> current_measure() const {
    constexpr std::int64_t kWeightUnits = 1'000'000'000'000;
    const std::span weights(program_->primalColumnSolution() + 1, segments_.size());
    double total = 1e-9;  // Keeps the rounded sum below 1.
    for (const double weight : weights) total += std::max(0.0, weight);
    std::vector<WeightedSegment> measure;
    for (std::size_t p = 0; p < segments_.size(); ++p) {
      const auto units = static_cast<std::int64_t>(weights[p] / total * kWeightUnits);
      if (units <= 0) continue;
      WeightedSegment& segment = measure.emplace_back(WeightedSegment{Exact(units, kWeightUnits), {}, {}});
      for (std::size_t l = 0; l < segments_[p].count; ++l) {
        segment.from.emplace_back(segments_[p].from[l], kWholeUnits);
        segment.to.emplace_back(segments_[p].to[l], kWholeUnits);
      }
    }
    std::sort(measure.begin(), measure.end(),
              [](const WeightedSegment& a, const WeightedSegment& b) { return a.from < b.from; });
    return measure;
  }

  const Control& control_;
  SegmentMaker maker_;
  search::Space space_;
  search::Design design_;
  std::unique_ptr<ClpSimplex> program_;
  std::vector<Segment> segments_;  ///< The program's columns after the first.
  Random random_ = Random(1);
};

}  // namespace

std::vector<WeightedSegment> find_measure(const Mixture& mixture, Terminals terminals,
                                          const std::vector<std::vector<double>>& hints, const Control& control) {
  return MeasureSearch(mixture, terminals, control).run(hints);
}

}  // namespace cutdensity
