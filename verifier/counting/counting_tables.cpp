#include "verifier/counting/counting_tables.hpp"

#include <set>

#include "densities/formula/integrals.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kMostCountedCells = 128;
constexpr std::size_t kMostCountedNodes = 200'000;
constexpr std::size_t kReadingsOfCurve = 4;

std::size_t slot_of(const Reading& reading) {
  return reading.curve == Reading::kCoordinate ? 0 : 1 + kReadingsOfCurve * reading.curve + reading.derivative;
}

}  // namespace

CountingTables::CountingTables(const Workplace& workplace, Terminals given, double accuracy)
    : terminals(given), has_formula(workplace.mixture.has_formula()), knots(workplace.mixture.knots()) {
  if (knots.size() > kMostCountedCells + 1) throw InputError("the knots make more than 128 cells");
  std::vector<Part> parts;
  std::vector<std::pair<Exact, NodeId>> terms;
  for (const Scheme& scheme : workplace.mixture.schemes()) {
    workplace.control.throw_if_stopped();
    const Term own = without_integrals(scheme.traits().term(scheme, terminals), scheme.parts, terminals, accuracy);
    for (const std::size_t end : {0, 1}) terms.emplace_back(scheme.weight, add_end(own, end, parts.size()));
    parts.insert(parts.end(), scheme.parts.begin(), scheme.parts.end());
    if (term_.size() > kMostCountedNodes) throw InputError("the mixture has too many schemes");
  }
  main_.emplace(term_, term_.linear(0, terms));
  curves_.emplace(parts);
  for (const Part& part : parts) {
    std::vector<std::size_t>& pieces = pieces_.emplace_back(knots.size() - 1);
    for (std::size_t cell = 0; cell < pieces.size() && !part.density.exponent(); ++cell)
      pieces[cell] = part.density.piece_at(knots[cell], Side::right);
  }

  std::map<NodeId, std::size_t> numbers;
  for (const Routine::Step& step : steps()) {
    const TermNode& node = *step.node;
    sum_of_.push_back(0);
    if (!node.is_over_others()) continue;
    const NodeId body = node.op == TermOp::sum ? node.operands[0] : term_.function(TermOp::log, node.operands[0]);
    const NodeId id = term_.over_others(TermOp::sum, body, node.among, node.reading.place);
    if (numbers.try_emplace(id, sums.size()).second) sums.push_back(sum_from(term_[id]));
    sum_of_.back() = numbers.at(id);
    has_sides = has_sides || node.among != Among::all;
  }
  std::set<Reading> needed;
  for (NodeId id = 0; id < term_.size(); ++id)
    needed.insert({Place::own, term_[id].reading.curve, term_[id].reading.derivative});
  needed_.assign(needed.begin(), needed.end());
}

// The term of one end. The other end is one of its v, and is taken out of each sum and product.
NodeId CountingTables::add_end(const Term& source, std::size_t end, std::size_t first_curve) {
  const Place own = end == 0 ? Place::own : Place::partner;
  /// A product is at_partner (exp(logarithm) + remainder).
  struct Product {
    NodeId at_partner;
    NodeId logarithm;
    NodeId remainder;
  };
  std::map<const TermNode*, Product> products;
  const auto plus = [this](NodeId a, NodeId b) { return term_.linear(0, {{1, a}, {1, b}}); };
  const auto exp = [this](NodeId x) { return term_.function(TermOp::exp, x); };
  return term_.copy(
      source, source.root, [&](const TermNode& node, const std::vector<NodeId>& operands) -> std::optional<NodeId> {
        if (node.op == TermOp::terminals && !terminals.is_any()) return term_.constant(terminals.count());
        if (node.op == TermOp::terminals)
          return plus(term_.constant(2), term_.over_others(TermOp::sum, term_.constant(1)));
        if (node.op == TermOp::reading) {
          const auto& [place, curve, derivative] = node.reading;
          return term_.input(node.op, {place == Place::own ? own : place,
                                       curve == Reading::kCoordinate ? curve : first_curve + curve, derivative});
        }
        Product& product = products[&node];
        const auto is_product = [&](NodeId id) { return source[id].op == TermOp::product; };
        if (node.op == TermOp::multiply && std::all_of(node.operands.begin(), node.operands.end(), is_product)) {
          // One exponential is much tighter than two, where a coordinate may be in either product.
          const Product a = products.at(&source[node.operands[0]]);
          const Product b = products.at(&source[node.operands[1]]);
          product = {term_.multiply(a.at_partner, b.at_partner), plus(a.logarithm, b.logarithm),
                     plus(term_.multiply(a.remainder, plus(exp(b.logarithm), b.remainder)),
                          term_.multiply(exp(a.logarithm), b.remainder))};
        } else if (node.is_over_others()) {
          const bool is_sum = node.op == TermOp::sum;
          const bool has_partner = node.among != (end == 0 ? Among::below : Among::above);  // u1 is below u2.
          const NodeId at_partner = has_partner
                                        ? term_.with_other_at(operands[0], end == 0 ? Place::partner : Place::own)
                                        : term_.constant(is_sum ? 0 : 1);
          const NodeId others = term_.over_others(node.op, operands[0], node.among, own);
          if (is_sum) return plus(at_partner, others);
          product = {at_partner,
                     term_.over_others(TermOp::sum, term_.function(TermOp::log, operands[0]), node.among, own),
                     term_.constant_of(others) ? term_.constant(0) : others};
        } else {
          return std::nullopt;
        }
        return term_.multiply(product.at_partner, plus(exp(product.logarithm), product.remainder));
      });
}

CountingTables::Sum CountingTables::sum_from(const TermNode& node) {
  const NodeId body = node.operands[0];
  const unsigned uses = term_[body].uses;
  if ((uses & TermNode::kOverOthers) != 0) throw InputError("a formula has k inside a sum or a product");
  const Place end = (uses & TermNode::kPartner) != 0 ? Place::partner : node.reading.place;
  const auto at = [&](std::optional<Place> place) {
    try {
      return term_.with_other_at(body, place);
    } catch (const InputError&) {  // It has a pole there.
      return term_.uncertain(kInfinity);
    }
  };
  const NodeId slope = term_.derivative(body, Place::other);
  return {
      .among = node.among,
      .end = end == Place::own ? 0U : 1U,
      .uses_end = (uses & (TermNode::kOwn | TermNode::kPartner)) != 0,
      .is_count = term_.constant_of(body).value_or(Exact(1, 2)).is_integer(),
      .body = {term_, body},
      .factor = term_[body].op == TermOp::log ? std::optional(Routine(term_, term_[body].operands[0])) : std::nullopt,
      .at_zero = {term_, at(std::nullopt)},
      .at_end = {term_, at(end)},
      .slope = {term_, slope},
      .bend = {term_, term_.derivative(slope, Place::other)},
      .by_end = {term_, term_.derivative(body, end)}};
}

Interval CountingTables::read(const Reading& reading, std::uint32_t cell, const Interval& x) const {
  return curves_->on_piece(reading, reading.curve == Reading::kCoordinate ? 0 : pieces_[reading.curve][cell], x);
}

Readings CountingTables::readings(std::uint32_t cell, const Interval& x) const {
  Readings all(1 + kReadingsOfCurve * pieces_.size(), Interval::whole_line());
  for (const Reading& reading : needed_) all[slot_of(reading)] = read(reading, cell, x);
  return all;
}

Interval CountingTables::range_of_uncertain(const TermNode& node) {
  return node.op != TermOp::uncertain || node.constant.exact.sign() < 0
             ? Interval::whole_line()
             : hull(node.constant.range, -node.constant.range);
}

Interval CountingTables::run(const Routine& routine, const Readings& at_v, const Readings& at_end) const {
  thread_local std::vector<Stadium> values;
  const auto input = [&](const Routine::Step& step) -> Stadium {
    const TermNode& node = *step.node;
    if (node.op != TermOp::reading) return {range_of_uncertain(node)};
    return {(node.reading.place == Place::other ? at_v : at_end).at(slot_of(node.reading))};
  };
  return routine.run(Stadium{1.0}, input, values).real;
}

}  // namespace cutdensity
