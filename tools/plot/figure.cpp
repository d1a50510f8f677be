#include "tools/plot/figure.hpp"

#include <fmt/format.h>

#include <set>

#include "densities/cut_density.hpp"
#include "densities/formula/formula.hpp"
#include "verifier/verify.hpp"

namespace cutdensity {
namespace {

constexpr std::int64_t kSamples = 240;
constexpr std::size_t kMostCurves = 7;

/// Even steps over [0, 1], and the knots unless they are too many to see.
std::set<Exact> sample_places(const Mixture& mixture) {
  const std::vector<Exact> knots = mixture.knots();
  std::set<Exact> places;
  if (knots.size() <= 2 * kSamples) places.insert(knots.begin(), knots.end());
  for (std::int64_t i = 0; i <= kSamples; ++i) places.emplace(i, kSamples);
  return places;
}

double value_of(const ThresholdDensity& density, const Exact& u, Side side) {
  const std::optional<Exact>& exponent = density.exponent();
  if (!exponent) return density.value(u, side).approximate();
  return exponent->approximate() * std::pow(u.approximate(), exponent->approximate() - 1);
}

/// Ranks count by their shares, and other parts alike, but a turn times its chance.
double weighted_value(const Scheme& scheme, const Exact& u, Side side) {
  double sum = 0;
  for (const Part& part : scheme.parts) {
    const Amounts amounts = scheme.traits().amounts;
    const Exact share =
        (amounts == Amounts::lengths ? 1 : part.amount) / (amounts == Amounts::shares ? 1 : scheme.parts.size());
    sum += (scheme.weight * share).approximate() * value_of(part.density, u, side);
  }
  return sum;
}

Series density_series(const std::vector<Scheme>& group, const std::string& detail, const std::set<Exact>& places,
                      const Control& control) {
  Exact weight;
  for (const Scheme& scheme : group) weight += scheme.weight;
  Series series = {
      fmt::format("{}{}: {:.4g}", name_of(group[0].type), detail, weight.approximate()), group[0].type, {}};
  if (std::all_of(group.begin(), group.end(), [](const Scheme& scheme) { return scheme.parts.empty(); })) return series;
  for (const Exact& u : places) {
    control.throw_if_stopped();
    for (const Side side : {Side::left, Side::right}) {
      std::array<double, 2> point = {u.approximate(), 0};
      for (const Scheme& scheme : group) point[1] += weighted_value(scheme, u, side);
      if (series.points.empty() || point != series.points.back()) series.points.push_back(point);
    }
  }
  return series;
}

/// A curve for each density of the schemes, or one for them all.
void add_densities(const std::vector<Scheme>& group, bool one_each, const std::set<Exact>& places,
                   const Control& control, Figure& figure) {
  if (!one_each) {
    std::string detail = group.size() > 1 ? fmt::format(" ({} schemes)", group.size()) : "";
    if (group[0].traits().list != nullptr) detail += fmt::format(", mean of the {}", group[0].traits().list);
    if (group[0].formula) detail += ", mean of the curves";
    figure.densities.push_back(density_series(group, detail, places, control));
    return;
  }
  for (const Scheme& scheme : group) {
    const bool has_several = scheme.traits().list != nullptr || (scheme.formula && !scheme.parts.empty());
    if (!has_several) figure.densities.push_back(density_series({scheme}, "", places, control));
    for (std::size_t i = 0; has_several && i < scheme.parts.size(); ++i) {
      const Scheme part = {scheme.type, scheme.weight, {}, {{1, scheme.parts[i].density}}};
      figure.densities.push_back(density_series({part},
                                                scheme.formula ? ", " + scheme.formula->curve_names[i] + "'"
                                                               : fmt::format(", {} of {}", i + 1, scheme.parts.size()),
                                                places, control));
    }
  }
}

/// Moves u2, and keeps u1 and the proportions of the others. With two terminals u1 has to give way.
EdgePoint along_slice(const EdgePoint& top, const Exact& u2) {
  if (top.terminals.count() == 2) return {{1 - u2, u2}, top.terminals};
  EdgePoint point = {{top.at[0], u2}, top.terminals};
  const Exact others = 1 - top.at[0] - top.at[1];
  const std::size_t listed = top.at.size() - (top.terminals.is_any() || top.rest_count() > 0 ? 0 : 1);
  for (std::size_t l = 2; l < listed && others > power_of_ten(-6); ++l)
    point.at.push_back((top.at[l] * (1 - top.at[0] - u2) / others).round(power_of_ten(15), Rounding::down));
  return point;
}

Series share_series(std::vector<Scheme> group, const EdgePoint& top, const std::set<Exact>& places,
                    const Control& control) {
  Exact weight;
  for (const Scheme& scheme : group) weight += scheme.weight;
  for (Scheme& scheme : group) scheme.weight /= weight;
  Series series = {name_of(group[0].type), group[0].type, {}};
  const Mixture part(std::move(group));
  const Exact limit = top.terminals.count() == 2 ? 1 : 1 - top.at[0];
  const Exact nudge = power_of_ten(-12);
  for (const Exact& place : places) {
    control.throw_if_stopped();
    for (const Exact& u2 : {place - nudge, place + nudge}) {
      if (u2.sign() > 0 && u2 < limit) {
        const Exact share = weight * cut_density(part, along_slice(top, u2)).lower;
        series.points.push_back({place.approximate(), share.approximate()});
      }
    }
  }
  return series;
}

}  // namespace

Figure figure_of(const Mixture& mixture, Terminals terminals, const std::string& title, std::size_t resolution,
                 const Control& control) {
  if (resolution < 2 || resolution > kMostResolution) throw InputError("the resolution must be from 2 to 256");
  VerifyOptions options;
  options.terminals = terminals;
  options.tolerance = power_of_ten(-9);  // The top is flat, so its place needs more digits than its height.
  const Verification result = verify(mixture, options, control);
  control.throw_if_stopped();
  if (!result.upper) throw InputError("the cut density has no finite bound, so there is no maximum to draw");
  EdgePoint top = result.witness.point;
  if (top.at[0] > top.at[1]) std::swap(top.at[0], top.at[1]);

  Figure figure;
  figure.title = title;
  figure.terminals = terminals;
  figure.heat = heat_map_of(mixture, terminals, resolution, control);
  figure.maximum = result.witness.density.approximate();
  figure.maximum_at = {top.at[0].approximate(), top.at[1].approximate()};
  figure.slice = terminals.count() == 2 ? "u₁ = 1 − u₂" : fmt::format("u₁ = {:.4f}", figure.maximum_at[0]);
  const std::set<Exact> places = sample_places(mixture);
  std::set<Exact> slice_places = places;
  slice_places.insert({top.at[0], top.at[1], 1 - top.at[0]});
  std::size_t curves = 0;
  for (const Scheme& scheme : mixture.schemes()) curves += std::max<std::size_t>(scheme.parts.size(), 1);
  for (const SchemeType type : kConfigSchemeTypes) {
    std::vector<Scheme> group;
    std::copy_if(mixture.schemes().begin(), mixture.schemes().end(), std::back_inserter(group),
                 [type](const Scheme& scheme) { return scheme.type == type; });
    if (group.empty()) continue;
    add_densities(group, curves <= kMostCurves, places, control, figure);
    figure.shares.push_back(share_series(std::move(group), top, slice_places, control));
  }
  return figure;
}

}  // namespace cutdensity
