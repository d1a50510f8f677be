#include <cutdensity/cutdensity.hpp>
#include <iostream>

int main() try {
  using namespace cutdensity;

  // Read a mixture, and evaluate its density.
  const Config paper = load_config("1.2965");
  const EdgePoint point = {{Exact(1, 10), Exact(1, 5), parse_number("0.7")}, Terminals(3)};
  std::cout << "density " << cut_density(paper.mixture, point).lower.decimal(9, Rounding::down) << '\n';

  // Build one, and verify a claim about it.
  const Mixture mine({{SchemeType::exponential_clocks, Exact(2, 3), {}},
                      {SchemeType::single_threshold, Exact(1, 3), ThresholdDensity::power(2)}});
  VerifyOptions options;
  options.claim = Exact(4, 3);
  std::cout << "4/3 " << name_of(verify(mine, options).verdict) << '\n';

  // Search for a better one. Any thread may set the flag to stop the work.
  std::atomic<bool> cancel = false;
  Control control;
  control.cancel = &cancel;
  OptimizeOptions search;
  search.cells = 4;
  search.on_improvement = [&cancel](const ProvedMixture& found) { cancel = found.claim < Exact(4, 3); };
  const std::optional<ProvedMixture> best = optimize(search, control.within(120));
  if (best && cancel) std::cout << "improved to " << best->claim.text() << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
