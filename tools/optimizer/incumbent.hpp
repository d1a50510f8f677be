#pragma once

#include "tools/optimizer/optimize.hpp"

namespace cutdensity::search {

/// The best proved mixture so far. It is the only way out of a search, and it lets nothing out unproved.
class Incumbent {
 public:
  Incumbent(const OptimizeOptions& options, const Control& control) : options_(options), control_(control) {}

  /// Tries to prove a better claim for this mixture. A good guess at its highest density saves time.
  void offer(const Mixture& mixture, std::optional<double> highest = {});
  /// Takes what `certify` has proved, if it is better.
  void keep(const std::optional<ProvedMixture>& proved);
  [[nodiscard]] const std::optional<ProvedMixture>& best() const { return best_; }
  /// Infinite while there is none.
  [[nodiscard]] double claim() const { return best_ ? best_->claim.approximate() : kInfinity; }
  /// Begins a line of progress.
  [[nodiscard]] std::string status() const { return "proved " + (best_ ? best_->claim.text() : "nothing yet"); }

 private:
  const OptimizeOptions& options_;
  const Control& control_;
  std::optional<ProvedMixture> best_;
};

/// The stages or ranks that the options ask of a type, or 0.
inline std::size_t parts_asked(const OptimizeOptions& options, SchemeType type) {
  const Amounts amounts = traits_of(type).amounts;
  return amounts == Amounts::lengths ? options.stages : (amounts == Amounts::shares ? options.ranks : 0);
}

/// The paper's linear program, with b given or searched.
void search_paper_family(const OptimizeOptions& options, Incumbent& incumbent, const Control& control);

/// Column generation over all scheme types.
void search_general_family(const OptimizeOptions& options, Incumbent& incumbent, const Control& control);

}  // namespace cutdensity::search
