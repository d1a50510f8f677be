// The guesses that steer a proof. Nothing in this folder is trusted: it affects only the time and the width.
#pragma once

#include "verifier/steering_interface.hpp"

namespace cutdensity {

/// Each function hands over to the file of its subject. Tests derive from it, to spoil one guess at a time.
class DefaultSteering : public Steering {
 public:
  [[nodiscard]] std::vector<Method> methods(const Mixture& mixture, Terminals terminals) const override;
  void lead(AdaptiveProof& proof) const override;
  SearchReport search(Cover& cover, const SearchOrders& orders) const override;
  CountedPoint search_case(CaseWork& work, const SearchOrders& orders) const override;
  [[nodiscard]] Quadrature quadrature_rule(double growth, std::size_t degree) const override;
  void seek_witness(const SmoothSet& set, const std::vector<Exact>& target, int digits,
                    Witnesses& witnesses) const override;
  void seek_witness_above(const Exact& height, Witnesses& witnesses, const Control& control) const override;
};

}  // namespace cutdensity
