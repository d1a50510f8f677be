#include "verifier/steering/counting/counted_points.hpp"

#include <numeric>

namespace cutdensity {
namespace {

constexpr double kAside = 1e-8;        // From a knot or a tie.
constexpr int kCountedDigits = 11;     // Rounding 256 coordinates to these moves their sum by less than that.
constexpr double kFinest = 1e-9;       // Stands for a rest that is spread over ever more terminals.
constexpr double kWorthLength = 1e-6;  // A later, and mostly longer, point must be so much higher.
constexpr double kFewListed = 32;
constexpr double kMostListed = 250;

struct Approximate {
  double x;

  friend Approximate operator+(Approximate a, Approximate b) { return {a.x + b.x}; }
  friend Approximate operator*(Approximate a, Approximate b) { return {a.x == 0 || b.x == 0 ? 0 : a.x * b.x}; }
  friend Approximate scaled(const Coefficient& factor, Approximate a) { return {factor.range.lower() * a.x}; }
  friend Approximate inverse(Approximate a) { return {1 / a.x}; }
  friend Approximate exp(Approximate a) { return {exp(Interval(a.x)).lower()}; }  // The same bits everywhere.
};

/// Where a coordinate may move without passing a knot.
Interval room_in(const CountingTables& tables, std::uint32_t cell) {
  const double from = tables.knots[cell].approximate();
  const double to = tables.knots[cell + 1].approximate();
  const double aside = std::min(kAside, (to - from) / 16);
  return {cell == 0 ? 0 : from + aside, to - aside};
}

/// Moves the ends, and then the crowds, by equal shares of their room, until the coordinates sum to 1.
class Balancer {
 public:
  Balancer(const CountingTables& tables, const Case& within, std::array<double, 2>& ends, std::vector<Crowd>& crowds)
      : tables_(tables), case_(within), ends_(ends), crowds_(crowds) {}

  /// Returns what is still missing.
  double run(bool may_fall_short) {
    for (int pass = 0; pass < 8; ++pass) {
      fit_ends();
      const double missing = move_crowds(may_fall_short);
      if (std::abs(missing) < 1e-13 || (missing > 0 && may_fall_short)) return missing;
      double followers = 2;  // The crowds that tie with an end follow it.
      for (const Crowd& crowd : crowds_)
        followers +=
            std::abs(crowd.v - ends_[0]) < 3 * kAside || std::abs(crowd.v - ends_[1]) < 3 * kAside ? crowd.count : 0;
      for (double& u : ends_) u += (pass + 1) * missing / followers + std::copysign(kAside, missing);
    }
    return -1;
  }

 private:
  void fit_ends() {
    const std::array<Interval, 2> room = {room_in(tables_, case_.ends[0].cell), room_in(tables_, case_.ends[1].cell)};
    ends_[0] = std::min(std::max(ends_[0], room[0].lower() + 2 * kAside), room[0].upper() - 4 * kAside);
    ends_[1] =
        std::min(std::max({ends_[1], room[1].lower() + kAside, ends_[0] + 3 * kAside}), room[1].upper() - kAside);
  }

  [[nodiscard]] Interval room_of(const Crowd& crowd) const {
    const Bin& bin = case_.bins[crowd.bin];
    Interval room = room_in(tables_, bin.span.cell);
    if (tables_.has_sides && bin.ends_below > 0) room = meet(room, {ends_.at(bin.ends_below - 1) + kAside, 1});
    if (tables_.has_sides && bin.ends_below < 2) room = meet(room, {0, ends_.at(bin.ends_below) - kAside});
    return room;
  }

  double move_crowds(bool may_fall_short) {
    double missing = 1 - ends_[0] - ends_[1];
    for (Crowd& crowd : crowds_)
      missing -= crowd.count * (crowd.v = std::clamp(crowd.v, room_of(crowd).lower(), room_of(crowd).upper()));
    if (missing > 0 && may_fall_short) return missing;
    const auto target = [&](const Crowd& crowd) {
      return missing > 0 ? room_of(crowd).upper() : room_of(crowd).lower();
    };
    double room = 0;
    for (const Crowd& crowd : crowds_) room += crowd.count * (target(crowd) - crowd.v);
    const double share = room == 0 ? 0 : std::min(1.0, missing / room);
    for (Crowd& crowd : crowds_) crowd.v += share * (target(crowd) - crowd.v);
    return missing - share * room;
  }

  const CountingTables& tables_;
  const Case& case_;
  std::array<double, 2>& ends_;
  std::vector<Crowd>& crowds_;
};

/// Rounds the number of coordinates from the top down. A bias near 1 rounds it up, and one near 0 down.
std::vector<Crowd> with_whole_counts(std::vector<Crowd> crowds, double bias) {
  double sum = 0;
  for (Crowd& crowd : crowds) {
    const double before = std::floor(sum + bias);
    sum += crowd.count;
    crowd.count = std::floor(sum + bias) - before;
  }
  std::erase_if(crowds, [](const Crowd& crowd) { return crowd.count == 0; });
  return crowds;
}

/// A witness can have only one large crowd. This makes them one, in the bin of the highest.
std::vector<Crowd> with_one_large_crowd(const std::vector<Crowd>& crowds) {
  std::vector<Crowd> merged;
  std::optional<Crowd> large;
  for (const Crowd& crowd : crowds) {
    if (crowd.count <= kFewListed) {
      merged.push_back(crowd);
    } else if (!large) {
      large = crowd;
    } else {
      large->count += crowd.count;
      large->v += (crowd.v - large->v) * crowd.count / large->count;
    }
  }
  if (large) merged.push_back(*large);
  return merged;
}

bool is_lowest(const Bin& bin) { return bin.span.from.magnitude() == 0 && bin.ends_below == 0; }

CountedPoint completed_point(const CountingTables& tables, const Case& within, std::array<double, 2> ends,
                             std::vector<Crowd> crowds, bool has_even_rest) {
  const auto lowest =
      static_cast<std::size_t>(std::find_if(within.bins.begin(), within.bins.end(), is_lowest) - within.bins.begin());
  if (has_even_rest && lowest == within.bins.size()) return {};
  double listed = 0;
  double largest = 0;
  for (Crowd& crowd : crowds) {
    if (has_even_rest) crowd.count = std::min(crowd.count, kMostListed - listed);
    listed += crowd.count;
    largest = std::max(largest, crowd.count);
  }
  if (listed - largest > kMostListed) return {};
  if (!tables.terminals.is_any() && !crowds.empty())
    crowds.back().count += static_cast<double>(tables.terminals.count() - 2) - listed;
  if (!crowds.empty() && crowds.back().count < 0) return {};
  const double missing = Balancer(tables, within, ends, crowds).run(has_even_rest);
  if (missing < -1e-13) return {};
  CountedPoint point = {0, ends, {}, has_even_rest};
  for (const Crowd& crowd : crowds) point.others.push_back({crowd.v, crowd.count});
  if (has_even_rest) crowds.push_back({lowest, kFinest, std::max(missing, kFinest) / kFinest});
  if (has_even_rest) crowds.push_back({lowest, 0, 1 / kFinest});
  point.value = values_at(tables, within, ends, crowds).back();
  return std::isfinite(point.value) ? point : CountedPoint();
}

}  // namespace

std::vector<Crowd> crowds_in(const Case& within, const std::vector<double>& solution) {
  std::vector<Crowd> crowds;
  for (std::size_t bin = 0; bin < within.bins.size(); ++bin) {
    const double count = solution[count_slot(bin)];
    if (count > 0) crowds.push_back({bin, solution[total_slot(bin)] / count, count});
  }
  std::stable_sort(crowds.begin(), crowds.end(), [&](const Crowd& a, const Crowd& b) {
    return std::pair(within.bins[a.bin].ends_below, a.v) > std::pair(within.bins[b.bin].ends_below, b.v);
  });
  return crowds;
}

std::vector<double> values_at(const CountingTables& tables, const Case& within, const std::array<double, 2>& ends,
                              std::vector<Crowd>& crowds) {
  const std::array<Readings, 2> at_ends = {tables.readings(within.ends[0].cell, ends[0]),
                                           tables.readings(within.ends[1].cell, ends[1])};
  std::vector<double> sums(tables.sums.size());
  for (Crowd& crowd : crowds) {
    const Bin& bin = within.bins[crowd.bin];
    const Readings at_v = tables.readings(bin.span.cell, crowd.v);
    crowd.bodies.assign(sums.size(), 0);
    for (std::size_t j = 0; j < sums.size(); ++j) {
      const CountingTables::Sum& sum = tables.sums[j];
      if (!bin.is_in(sum)) continue;
      const double value =
          tables
              .run(crowd.v == 0 && sum.at_zero.is_zero() ? sum.at_zero : (sum.factor ? *sum.factor : sum.body), at_v,
                   at_ends.at(sum.end))
              .midpoint();
      const bool needs_log = sum.factor && !(crowd.v == 0 && sum.at_zero.is_zero());
      crowd.bodies[j] = needs_log ? log(Interval(std::max(value, CountingTables::kLeastFactor))).midpoint() : value;
      sums[j] += crowd.count * crowd.bodies[j];
    }
  }
  std::vector<Approximate> values;
  tables.main().run(
      Approximate{1},
      [&](const Routine::Step& step) -> Approximate {
        const TermNode& node = *step.node;
        if (node.op == TermOp::sum) return {sums[tables.sum_of(values.size())]};
        if (node.op != TermOp::reading) return {0};
        const std::size_t end = node.reading.place == Place::own ? 0 : 1;
        return {tables.read(node.reading, within.ends.at(end).cell, ends.at(end)).midpoint()};
      },
      values);
  std::vector<double> plain(values.size());
  std::transform(values.begin(), values.end(), plain.begin(), [](Approximate value) { return value.x; });
  return plain;
}

std::vector<double> values_with_zeros(const CountingTables& tables, const Case& within,
                                      const std::array<double, 2>& ends, std::vector<Crowd>& crowds) {
  std::vector<double> values = values_at(tables, within, ends, crowds);
  const auto lowest =
      static_cast<std::size_t>(std::find_if(within.bins.begin(), within.bins.end(), is_lowest) - within.bins.begin());
  if (!tables.terminals.is_any() || !tables.has_formula || lowest == within.bins.size()) return values;
  const auto limits_zeros = [&](const Form& row) { return row[count_slot(lowest)] < -kFinest; };
  if (std::any_of(within.rows.begin(), within.rows.end(), limits_zeros)) return values;
  crowds.push_back({lowest, 0, 1 / kFinest});
  std::vector<double> with_zeros = values_at(tables, within, ends, crowds);
  if (with_zeros.back() > values.back() && with_zeros.back() < kInfinity) return with_zeros;
  crowds.pop_back();
  return values;
}

CountedPoint point_near(const CountingTables& tables, const Case& within, const std::vector<double>& solution) {
  const std::array<double, 2> ends = {solution[end_slot(0)], solution[end_slot(1)]};
  const std::vector<Crowd> crowds = crowds_in(within, solution);
  CountedPoint best;
  const auto attempt = [&](std::vector<Crowd> whole, bool has_even_rest) {
    CountedPoint point = completed_point(tables, within, ends, std::move(whole), has_even_rest);
    if (point.value > best.value + kWorthLength) best = std::move(point);
  };
  std::vector<Crowd> last;
  for (const double bias : {0.5, 0.001, 0.999}) {
    std::vector<Crowd> whole = with_whole_counts(crowds, bias);
    const auto is_same = [](const Crowd& a, const Crowd& b) { return a.bin == b.bin && a.count == b.count; };
    if (bias != 0.5 && std::equal(whole.begin(), whole.end(), last.begin(), last.end(), is_same)) continue;
    if (bias == 0.5) last = whole;
    if (tables.terminals.is_any()) {  // First with the large crowds spread evenly, which is far shorter.
      std::vector<Crowd> few = whole;
      std::erase_if(few,
                    [&](const Crowd& crowd) { return crowd.count > kFewListed || is_lowest(within.bins[crowd.bin]); });
      attempt(std::move(few), /*has_even_rest=*/true);
    } else if (std::vector<Crowd> merged = with_one_large_crowd(whole); merged.size() < whole.size()) {
      attempt(std::move(merged), /*has_even_rest=*/false);
    }
    attempt(whole, /*has_even_rest=*/false);
    if (tables.terminals.is_any()) attempt(whole, /*has_even_rest=*/true);
  }
  return best;
}

void confirm(const CountedPoint& point, Witnesses& witnesses) {
  double count = 2;
  for (const CountedPoint::Group& group : point.others) count += group.count;
  // Zeros cost a built-in scheme nothing, so for any number of terminals its point is read as one of ever more.
  const bool is_limit = witnesses.terminals().is_any() &&
                        (point.has_even_rest || (!witnesses.mixture().has_formula() && count < kMostListed));
  const auto largest = std::max_element(point.others.begin(), point.others.end(),
                                        [](const auto& a, const auto& b) { return a.count < b.count; });
  const auto decimal = [](double x) {
    return Exact::from_double(x).round(power_of_ten(kCountedDigits), Rounding::down);
  };
  std::vector<Exact> at = {decimal(point.ends[0]), decimal(point.ends[1])};
  for (auto group = point.others.begin(); group != point.others.end(); ++group) {
    if (is_limit ? group->v > 0 : group != largest)
      at.insert(at.end(), static_cast<std::size_t>(group->count), decimal(group->v));
  }
  if (count > Terminals::kMost) return;
  EdgePoint exact = {at, is_limit ? Terminals() : Terminals(std::llround(count))};
  if (!is_limit && exact.rest_count() == 0) exact.at.back() += exact.rest();
  if (exact.rest().sign() < 0) exact.at[0] += exact.rest();
  witnesses.offer_point(exact);
}

}  // namespace cutdensity
