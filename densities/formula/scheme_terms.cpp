#include "densities/formula/scheme_terms.hpp"

#include <numeric>

#include "densities/formula/formula.hpp"

namespace cutdensity {
namespace {

/// A node, with operators that add to its term.
struct Symbol {
  Term* term;
  NodeId id;

  [[nodiscard]] Symbol then(TermOp op) const { return {term, term->function(op, id)}; }
  [[nodiscard]] Symbol summed(Among among = Among::all) const {
    return {term, term->over_others(TermOp::sum, id, among)};
  }
  [[nodiscard]] Symbol multiplied(Among among = Among::all) const {
    return {term, term->over_others(TermOp::product, id, among)};
  }
  [[nodiscard]] Symbol integrated() const { return {term, term->integral(id)}; }
  friend Symbol operator+(Symbol a, Symbol b) { return {a.term, a.term->linear(0, {{1, a.id}, {1, b.id}})}; }
  friend Symbol operator-(Symbol a, Symbol b) { return {a.term, a.term->linear(0, {{1, a.id}, {-1, b.id}})}; }
  friend Symbol operator*(Symbol a, Symbol b) { return {a.term, a.term->multiply(a.id, b.id)}; }
  friend Symbol operator*(const Exact& factor, Symbol a) { return {a.term, a.term->linear(0, {{factor, a.id}})}; }
};

class TermWriter {
 public:
  explicit TermWriter(Terminals terminals) : last_chance(terminals.is_any() ? Exact() : Exact(1, terminals.count())) {}

  Symbol read(const Reading& reading) { return {&term_, term_.input(TermOp::reading, reading)}; }
  Symbol f_at_u(std::size_t curve) { return read({Place::own, curve, 1}); }
  Symbol cdf_at_u(std::size_t curve) { return read({Place::own, curve}); }
  Symbol cdf_at_v(std::size_t curve) { return read({Place::other, curve}); }
  Term with_root(Symbol root) {
    term_.root = root.id;
    return term_;
  }

 private:
  Term term_;

 public:
  const Exact last_chance;
  const Symbol zero = {&term_, term_.constant(0)};
  const Symbol one = {&term_, term_.constant(1)};
  const Symbol time = {&term_, term_.input(TermOp::time)};
};

Exact falling_factorial(std::int64_t n, std::int64_t factors) {
  return factors == 0 ? 1 : n * falling_factorial(n - 1, factors - 1);
}

/// How many there are of each density.
using Tally = std::vector<std::int64_t>;

std::int64_t size_of(const Tally& tally) { return std::accumulate(tally.begin(), tally.end(), std::int64_t{0}); }

/// Each tally up to this one, with the number of subsets that have it, times -1 if their size is odd.
std::map<Tally, Exact> signed_subsets_of(const Tally& whole) {
  std::map<Tally, Exact> all = {{{}, 1}};
  for (const std::int64_t count : whole) {
    for (const auto& [start, ways] : std::exchange(all, {})) {
      for (std::int64_t taken = 0; taken <= count; ++taken) {
        Tally next = start;
        next.push_back(taken);
        all[next] = (taken % 2 == 0 ? ways : -ways) * falling_factorial(count, taken) / falling_factorial(taken, taken);
      }
    }
  }
  return all;
}

/// The D and P of Lemma (distinct terminals).
class DistinctTerminals {
 public:
  DistinctTerminals(TermWriter& write, std::vector<Symbol> curves) : write_(write), curves_(std::move(curves)) {}

  Symbol sum(const Tally& tally) {
    if (size_of(tally) == 0) return write_.one;
    if (const auto found = known_.find(tally); found != known_.end()) return found->second;
    const auto first =
        std::find_if(tally.begin(), tally.end(), [](std::int64_t count) { return count > 0; }) - tally.begin();
    Tally others = tally;
    --others[first];
    Symbol total = write_.zero;
    for (const auto& [joined, ways] : signed_subsets_of(others)) {
      Tally left = others;
      Symbol power = curves_[first];
      for (std::size_t d = 0; d < tally.size(); ++d) {
        left[d] -= joined[d];
        for (std::int64_t n = 0; n < joined[d]; ++n) power = power * curves_[d];
      }
      total = total + ways * falling_factorial(size_of(joined), size_of(joined)) * (power.summed() * sum(left));
    }
    return known_.emplace(tally, total).first->second;
  }

 private:
  TermWriter& write_;
  std::vector<Symbol> curves_;
  std::map<Tally, Symbol> known_;
};

/// What a place's turns so far do.
struct PlaceTerms {
  Symbol takes_other;  ///< 1 - Q(v)
  Symbol takes_own;    ///< 1 - Q(u)
  Symbol rate;         ///< -Q'(u)
};

/// The chance that none of the places but `own` has taken the point, if distinct other terminals sit in them.
Symbol idle_chance(TermWriter& write, const std::map<std::size_t, PlaceTerms>& places, std::size_t own,
                   Terminals terminals) {
  constexpr std::size_t kMostTallies = 128;
  std::vector<Symbol> curves;
  Tally counts;
  for (const auto& [place, terms] : places) {
    if (place == own) continue;
    std::size_t kind = 0;
    while (kind < curves.size() && curves[kind].id != terms.takes_other.id) ++kind;
    if (kind == curves.size()) curves.push_back(terms.takes_other);
    counts.resize(curves.size());
    ++counts[kind];
  }
  const std::map<Tally, Exact> subsets = signed_subsets_of(counts);
  if (subsets.size() > kMostTallies) throw InputError("too many of the places' densities differ");
  DistinctTerminals distinct(write, curves);
  Symbol idle = write.zero;
  for (const auto& [tally, ways] : subsets)
    idle = idle + ways / falling_factorial(terminals.count() - 1, size_of(tally)) * distinct.sum(tally);
  return idle;
}

}  // namespace

Term exponential_clocks_term(const Scheme& /*scheme*/, Terminals terminals) {
  TermWriter write(terminals);
  return write.with_root(write.one - write.read({Place::own}));
}

Term single_threshold_term(const Scheme& /*scheme*/, Terminals terminals) {
  TermWriter write(terminals);
  const Symbol comes_first = (write.one + write.one.summed(Among::above)).then(TermOp::inverse);
  return write.with_root(write.f_at_u(0) * (comes_first - write.last_chance * write.zero.multiplied(Among::above)));
}

Term descending_thresholds_term(const Scheme& /*scheme*/, Terminals terminals) {
  TermWriter write(terminals);
  const Symbol spares = write.one - write.cdf_at_v(0);
  Symbol chance = (spares + write.cdf_at_u(0)).multiplied(Among::above);
  if (!terminals.is_any())
    chance = chance - spares.multiplied(Among::above) * (write.one - write.cdf_at_u(0)).multiplied(Among::below);
  return write.with_root(write.f_at_u(0) * chance);
}

Term ranked_thresholds_term(const Scheme& scheme, Terminals terminals) {
  TermWriter write(terminals);
  Symbol total = write.zero;
  Symbol all_rates = write.zero;
  Symbol spared = write.one;
  for (std::size_t s = 0; s < scheme.parts.size(); ++s) {
    const Symbol rate = scheme.parts[s].amount * write.f_at_u(s);
    const Symbol own = scheme.parts[s].amount * write.cdf_at_v(s);
    total = total + rate * (spared - write.time * own).multiplied().integrated();
    all_rates = all_rates + rate;
    spared = spared - own;
  }
  return write.with_root(total - write.last_chance * all_rates * spared.multiplied());
}

Term staged_kleinberg_tardos_term(const Scheme& scheme, Terminals terminals) {
  TermWriter write(terminals);
  Symbol total = write.zero;
  Symbol earlier_rates = write.zero;
  Symbol elapsed = write.zero;
  for (std::size_t s = 0; s < scheme.parts.size(); ++s) {
    const Exact& length = scheme.parts[s].amount;
    const Symbol rate = length * write.f_at_u(s);
    const Symbol reach = length * write.cdf_at_u(s);
    const Symbol sum = reach + length * write.cdf_at_v(s).summed();
    const Symbol decay = (write.zero - write.time * sum).then(TermOp::exp);
    const bool is_last = s + 1 == scheme.parts.size();
    const Symbol m0 = is_last ? sum.then(TermOp::inverse) : decay.integrated();
    const Symbol m1 = is_last ? m0 * m0 : (write.time * decay).integrated();
    total =
        total + (write.zero - elapsed).then(TermOp::exp) * ((rate - earlier_rates * reach) * m0 - rate * reach * m1);
    earlier_rates = earlier_rates + rate;
    elapsed = elapsed + sum;
  }
  return write.with_root(total);
}

// Positions that all have one density are independent thresholds.
Term turn_sequence_term(const Scheme& scheme, Terminals terminals) {
  scheme.require_places_fit(terminals);
  std::vector<std::size_t> curves;  // For each turn, the first one with the same density.
  for (const Part& part : scheme.parts) {
    const auto is_same = [&](const Part& other) { return other.density.pieces() == part.density.pieces(); };
    curves.push_back(std::find_if(scheme.parts.begin(), scheme.parts.end(), is_same) - scheme.parts.begin());
  }
  if (!scheme.traits().states_places() && *std::max_element(curves.begin(), curves.end()) == 0)
    return ranked_thresholds_term({scheme.type, 1, {}, {scheme.parts[0]}}, terminals);

  TermWriter write(terminals);
  std::map<std::size_t, PlaceTerms> places;
  Symbol total = write.zero;
  for (std::size_t t = 0; t < curves.size(); ++t) {
    const Part& turn = scheme.parts[t];
    const PlaceTerms alone = {turn.amount * write.cdf_at_v(curves[t]), turn.amount * write.cdf_at_u(curves[t]),
                              turn.amount * write.f_at_u(curves[t])};
    Symbol gain = alone.rate;
    if (const auto [found, is_first] = places.try_emplace(turn.place, alone); !is_first) {
      PlaceTerms& old = found->second;
      const Symbol fresh = alone.rate * (write.one - old.takes_own);
      gain = fresh - alone.takes_own * old.rate;
      old = {old.takes_other + alone.takes_other * (write.one - old.takes_other),
             old.takes_own + alone.takes_own * (write.one - old.takes_own),
             fresh + (write.one - alone.takes_own) * old.rate};
    }
    total = total + write.last_chance * gain * idle_chance(write, places, turn.place, terminals);
  }
  if (const auto last = places.find(static_cast<std::size_t>(terminals.count()) - 1); last != places.end())
    total = total - write.last_chance * last->second.rate * idle_chance(write, places, last->first, terminals);
  return write.with_root(total);
}

Term formula_term(const Scheme& scheme, Terminals /*terminals*/) { return scheme.formula->term; }

}  // namespace cutdensity
