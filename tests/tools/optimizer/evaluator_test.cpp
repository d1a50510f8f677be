#include "tools/optimizer/evaluator.hpp"

#include "densities/cut_density.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"
#include "tools/optimizer/columns.hpp"
#include "tools/optimizer/shorten.hpp"
#include "tools/optimizer/survey.hpp"

namespace cutdensity::search {

TEST_CASE("The search's densities are the exact ones, and its gradients their slopes") {
  Random random(27);
  const Control control;
  for (const Terminals terminals : {Terminals(), Terminals(2), Terminals(4), Terminals(5)}) {
    const Space space = Space::even(6, 2, terminals);
    std::vector<Probe> probes = starting_probes(space, random);
    random.shuffle(probes);
    probes.resize(8);
    for (Probe& probe : probes) probe.multiplier = random.uniform();
    for (const SchemeType type : kAllSchemeTypes) {
      const SchemeTraits& traits = traits_of(type);
      if (traits.fixes_terminals && terminals.is_any()) continue;
      CAPTURE(terminals.text(), traits.name);
      const std::size_t parts = traits.fixes_terminals ? terminals.count() + (traits.states_places() ? 4 : -1)
                                                       : (traits.list != nullptr ? 3 : 1);
      Column column = fresh_column(space, {{type}, parts}, random);
      for (double& end : column.ends) end += column.turns.empty() ? 0 : random.uniform();  // New turns are unlikely.
      column = space.nearest(column);

      EdgePoint point = {{Exact(1, 20), Exact(1, 5), Exact(2, 5)}, terminals};
      if (terminals.count() == 2) point.at = {Exact(2, 5), Exact(3, 5)};
      if (terminals.count() == 4) point.at.emplace_back(7, 20);
      if (terminals.count() == 5) point.at.insert(point.at.end(), {Exact(1, 4), Exact(1, 10)});
      std::vector<double> at;
      Region region = {point.at.size()};
      for (const Exact& u : point.at) {
        for (std::size_t end = 0; end < 2; ++end) region.above.at(end) += at.size() >= 2 && u > point.at[end] ? 1 : 0;
        at.push_back(u.approximate());
      }
      const Evaluator evaluator(space, {column}, control);
      const double exact = cut_density(shorten(space, {column}, 9), point).lower.approximate();
      CHECK(std::abs(evaluator.densities(std::vector{space.probe(region, at, at)})[0] - exact) < 1e-5);

      const ColumnCost cost = evaluator.costs(probes)[0];
      const ColumnCost rough = Evaluator(space, {column}, control, Precision::floats).costs(probes)[0];
      CHECK(std::abs(rough.cost - cost.cost) < 1e-5);
      for (std::size_t i = 0; i < cost.by_shares.size(); ++i)
        CHECK(std::abs(rough.by_shares[i] - cost.by_shares[i]) < 1e-5 * (10 + std::abs(cost.by_shares[i])));

      std::vector<double> shares = space.shares_of(column);
      double predicted = 0;
      for (std::size_t i = 0; i < shares.size() && traits.most_parts > 0; ++i) {
        const double step = 1e-7 * shares[i] * random.uniform();
        shares[i] += step;
        predicted += step * cost.by_shares[i];
      }
      Column moved = column;
      space.set_shares(moved, shares.data());
      CHECK(std::abs(Evaluator(space, {moved}, control).costs(probes)[0].cost - cost.cost - predicted) < 1e-10);
    }
  }
}

}  // namespace cutdensity::search
