#include "verifier/counting/bin_terms.hpp"

namespace cutdensity {
namespace {

enum KnownAt { kAtFrom, kAtTo, kOnWhole };

/// Where a factor may come near 0, its logarithm gets only constant bounds.
std::optional<BinTerm> term_of_small_factor(const CountingTables::Sum& sum, const Readings& on_bin,
                                            const Readings& on_end, const CountingTables& tables) {
  constexpr double kLeast = CountingTables::kLeastFactor;
  if (!sum.factor) return std::nullopt;
  const Interval factor = tables.run(*sum.factor, on_bin, on_end);
  if (factor.lower() > kLeast) return std::nullopt;
  const Interval logarithm = log(Interval(kLeast, std::max(kLeast, factor.upper())));
  return BinTerm{{{logarithm.upper()}, {logarithm.lower()}},
                 logarithm,
                 {},
                 factor.lower() >= -1 ? step_up(kLeast - factor.lower()) : kInfinity};
}

BinTerm chord_of(const CountingTables::Sum& sum, const Span& span, const std::array<Readings, 3>& at,
                 const Readings& end, const CountingTables& tables) {
  const Interval range = tables.run(sum.body, at[kOnWhole], end);
  if (is_whole_line(range)) return {{{kInfinity}, {-kInfinity}}, range, {}};
  const bool is_from_zero = span.from.magnitude() == 0;
  return {lines_around(span, tables.run(is_from_zero ? sum.at_zero : sum.body, at[kAtFrom], end),
                       tables.run(sum.body, at[kAtTo], end), range,
                       is_from_zero ? tables.run(sum.slope, at[kOnWhole], end) : Interval::whole_line(),
                       tables.run(sum.bend, at[kOnWhole], end)),
          range,
          {}};
}

}  // namespace

EndReadings::EndReadings(const CountingTables& tables, const Span& given)
    : span(given),
      middle((given.from + given.to) / 2.0),
      at_middle(tables.readings(given.cell, middle)),
      on_whole(tables.readings(given.cell, given.whole())) {}

void complete(Bin& bin, const CountingTables& tables) {
  if (bin.known) return;
  const Span& span = bin.span;
  Bin::Known known = {{tables.readings(span.cell, span.from), tables.readings(span.cell, span.to),
                       tables.readings(span.cell, span.whole())},
                      {}};
  for (const CountingTables::Sum& sum : tables.sums) {
    BinTerm& term = known.terms.emplace_back();
    if (sum.uses_end || !bin.is_in(sum)) continue;
    const std::optional<BinTerm> small = term_of_small_factor(sum, known.readings[kOnWhole], {}, tables);
    term = small ? *small : chord_of(sum, span, known.readings, {}, tables);
  }
  bin.known = std::make_shared<const Bin::Known>(std::move(known));
}

// Next to u, and among the countless coordinates next to 0, an error for each one would be too much. There the body is
// bounded from v = u or from v = 0, with an error for each unit of their total: Lemma (rest of a formula).
BinTerm term_near(const EndReadings& end, const CountingTables::Sum& sum, const Bin& bin,
                  const CountingTables& tables) {
  const std::array<Readings, 3>& at = bin.known->readings;
  if (const std::optional<BinTerm> small = term_of_small_factor(sum, at[kOnWhole], end.on_whole, tables)) return *small;
  const Interval v = bin.span.whole();
  const Interval u = end.span.whole();
  if (sum.among == Among::above && bin.span.cell == end.span.cell && v.lower() < u.upper()) {
    const Interval start = tables.run(sum.at_end, {}, end.on_whole);
    const Interval slope = hull(0.0, tables.run(sum.slope, tables.readings(bin.span.cell, hull(u, v)), end.on_whole));
    return {{{start.upper(), slope.upper()}, {start.lower(), slope.lower()}}, plus(start, times(slope, v)), {}};
  }
  if (tables.terminals.is_any() && bin.span.from.magnitude() == 0 && sum.at_zero.is_zero()) {
    const Interval slope = tables.run(sum.slope, at[kOnWhole], end.on_whole);
    return {{{0, slope.upper()}, {0, slope.lower()}}, times(slope, v), {}};
  }
  BinTerm term = chord_of(sum, bin.span, at, end.at_middle, tables);
  term.range = tables.run(sum.body, at[kOnWhole], end.on_whole);
  term.by_end = tables.run(sum.by_end, at[kOnWhole], end.on_whole);
  return term;
}

}  // namespace cutdensity
