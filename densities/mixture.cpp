#include "densities/mixture.hpp"

#include <set>

namespace cutdensity {

Terminals::Terminals(std::int64_t count) : count_(count) {
  if (count < 2 || count > kMost) throw InputError("terminals must be \"any\" or a whole number from 2 to 1000000000");
}

Mixture::Mixture(std::vector<Scheme> schemes) {
  for (std::size_t index = 0; index < schemes.size(); ++index) {
    Scheme& scheme = schemes[index];
    if (scheme.weight.sign() < 0) throw EntryError(index, "the weight is negative");
    try {
      scheme.complete();
    } catch (const InputError& error) {
      throw EntryError(index, error.what());
    }
    if (scheme.weight.is_zero()) continue;
    given_weight_ += scheme.weight;
    if (given_weight_.bits() > kMaxSumBits)
      throw InputError("the sum of the weights is too large a number: past the limit of 131072 bits for a sum");
    schemes_.push_back(std::move(scheme));
    given_index_.push_back(index);
  }
  require_close_mass("the sum of the weights is", given_weight_, 1);
  for (Scheme& scheme : schemes_) scheme.weight /= given_weight_;
}

Exact Mixture::weight_of(SchemeType type) const {
  Exact total;
  for (const Scheme& scheme : schemes_) {
    if (scheme.type == type) total += scheme.weight;
  }
  return total;
}

bool Mixture::fixes_terminals() const {
  return std::any_of(schemes_.begin(), schemes_.end(),
                     [](const Scheme& scheme) { return scheme.traits().fixes_terminals; });
}

bool Mixture::has_formula() const {
  return std::any_of(schemes_.begin(), schemes_.end(), [](const Scheme& scheme) { return scheme.formula != nullptr; });
}

std::vector<Exact> Mixture::knots() const {
  std::set<Exact> knots = {0, 1};
  for (const Scheme& scheme : schemes_) {
    for (const Part& part : scheme.parts) {
      for (const Piece& piece : part.density.pieces()) knots.insert(piece.to);
    }
  }
  return {knots.begin(), knots.end()};
}

// Some coordinate is at least 1/k, and at the centre of the simplex none is larger.
void Mixture::require_finishes(Terminals terminals) const {
  for (std::size_t index = 0; index < schemes_.size(); ++index) {
    const Scheme& scheme = schemes_[index];
    const std::size_t parts = scheme.parts.size();
    try {
      scheme.require_places_fit(terminals);
    } catch (const InputError& error) {
      throw EntryError(given_index_[index], error.what());
    }
    if (!scheme.traits().repeats) continue;
    const Piece& first = scheme.parts.back().density.pieces().front();
    if (!first.polynomial.is_zero() || (!terminals.is_any() && first.to * terminals.count() < 1)) continue;
    const std::string k = terminals.is_any() ? ((1 / first.to).floor() + 1).text() : terminals.text();
    std::string cause = parts > 1 ? "the last stage of this " : "this ";
    cause.append(name_of(scheme.type))
        .append(" scheme cannot finish at the point whose ")
        .append(k)
        .append(" coordinates are all 1/")
        .append(k)
        .append(": it draws no threshold below ")
        .append(first.to.text());
    throw EntryError(given_index_[index], cause);
  }
}

}  // namespace cutdensity
