#include "tools/common/linear_program.hpp"

#include <ClpEventHandler.hpp>

namespace cutdensity {
namespace {

class StopHandler : public ClpEventHandler {
 public:
  explicit StopHandler(const Control& control) : control_(&control) {}
  [[nodiscard]] ClpEventHandler* clone() const override { return new StopHandler(*this); }
  /// To Clp, -1 means "go on". Its values pass may factorize for long without ending an iteration.
  int event(Event which) override {
    return (which == endOfIteration || which == endOfFactorization) && control_->should_stop() ? 0 : -1;
  }

 private:
  const Control* control_;
};

}  // namespace

std::unique_ptr<ClpSimplex> make_linear_program(const Control& control) {
  auto program = std::make_unique<ClpSimplex>();
  program->setLogLevel(0);
  const StopHandler handler(control);
  program->passInEventHandler(&handler);
  return program;
}

void RowBatch::add_term(std::size_t column, double coefficient) {
  columns_.push_back(static_cast<int>(column));
  coefficients_.push_back(coefficient);
}

void RowBatch::end_row(double lower, double upper) {
  starts_.push_back(static_cast<CoinBigIndex>(columns_.size()));
  lower_.push_back(lower);
  upper_.push_back(upper);
}

void RowBatch::add_to(ClpSimplex& program) const {
  if (size() > 0)
    program.addRows(static_cast<int>(size()), lower_.data(), upper_.data(), starts_.data(), columns_.data(),
                    coefficients_.data());
}

}  // namespace cutdensity
