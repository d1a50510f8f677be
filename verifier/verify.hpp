#pragma once

#include "base/support/vector_path.hpp"
#include "verifier/findings.hpp"

namespace cutdensity {

enum class Method { automatic, grid, exact, adaptive };
enum class Verdict { certified, refuted, inconclusive, bounded };

std::string name_of(Method method);
std::string name_of(Verdict verdict);

/// The note of a result whose enclosure is wide only because its claim was decided.
inline constexpr const char* kStoppedAtVerdict =
    "The run stopped at its verdict. --tolerance T narrows the enclosure to T.";

class ProofHost;
class Steering;

struct VerifyOptions {
  std::optional<Exact> claim;
  /// Go on until upper - lower is at most this. With neither a claim nor a tolerance, the aim is 1e-6.
  std::optional<Exact> tolerance;
  Terminals terminals;
  Method method = Method::automatic;
  int grid_bits = 16;
  VectorPath vector_path = VectorPath::best;
  ProofHost* host = nullptr;           ///< For the command line's checkpoints and MPI.
  const Steering* steering = nullptr;  ///< In place of the default guesses. The tests give junk here.
};

/// The supremum of the cut density lies between witness.density and upper, whatever the verdict.
struct Verification {
  Verdict verdict = Verdict::inconclusive;
  Method method = Method::automatic;  ///< The one that gave `upper`, which `parts` and `grid` describe.
  std::optional<Exact> claim;
  Terminals terminals;
  Witness witness;
  std::optional<Exact> upper;  ///< Missing if no finite bound is known.
  std::vector<PartBound> parts;
  std::vector<std::string> notes;
  std::optional<GridReport> grid;
  int places = 10;                        ///< Enough decimal places to show the verdict.
  bool unbounded = false;                 ///< The supremum is known to be infinite.
  std::vector<std::string> assumes = {};  ///< What the bounds take on trust. Only a formula scheme needs that.

  [[nodiscard]] std::string lower_text() const;
  [[nodiscard]] std::string upper_text() const { return bound_text(upper); }
  /// An upper bound as a decimal, rounded up, or "inf".
  [[nodiscard]] std::string bound_text(const std::optional<Exact>& bound) const;
};

/// Proves or refutes the claim, or encloses the supremum if there is none. A stop gives what is known so far.
/// Throws InputError if the method does not apply or a scheme cannot finish.
Verification verify(const Mixture& mixture, const VerifyOptions& options = {}, const Control& control = {});

}  // namespace cutdensity
