#include "verifier/adaptive/adaptive_method.hpp"

#include "verifier/counting/counting_proof.hpp"
#include "verifier/crude_bounds.hpp"

namespace cutdensity {
namespace {

std::vector<PartBound> parts_of(const BranchAndBound& search) {
  const Reduction& reduction = search.tables().reduction;
  if (reduction.keeps_all())
    return {{"all " + reduction.terminals.text() + " coordinates", finite_bound(search.upper())}};
  std::vector<PartBound> parts;
  for (std::size_t count = 2; count <= reduction.most_coordinates; ++count) {
    parts.push_back({"others above " + reduction.alpha.text() + ": " + std::to_string(count - 2),
                     finite_bound(search.upper(count))});
  }
  return parts;
}

}  // namespace

void AdaptiveProof::attempt(const Plan& plan, const Driver& drive) {
  // A bound for any number of terminals holds for each number, by Lemma (reduction). No other bound carries over.
  if (!plan.is_feasible() || (!plan.terminals.is_any() && plan.terminals != goal_.terminals)) return;
  BatchWorker worker(workplace_, plan);
  BranchAndBound search(worker, host_);
  Findings found;
  found.notes = drive(search);
  search.save();
  found.upper = finite_bound(search.upper());
  found.parts = parts_of(search);
  bounds_.merge(found);
}

void AdaptiveProof::count(double accuracy, const std::function<std::vector<std::string>(CountingProof&)>& drive) {
  std::optional<CountingTables> tables;
  try {
    tables.emplace(workplace_, goal_.terminals, accuracy);
  } catch (const InputError& error) {
    return bounds_.notes.push_back(std::string("The other coordinates cannot be counted, as ") + error.what() + ".");
  }
  CountingProof proof(workplace_, *tables);
  Findings found;
  found.notes = drive(proof);
  found.upper = finite_bound(proof.upper());
  found.parts = {{"by counting the other coordinates", found.upper}};
  // Its remarks say what stopped it, so they count even where its bound does not.
  if (!bounds_.is_improved_by(found)) bounds_.notes.insert(bounds_.notes.end(), found.notes.begin(), found.notes.end());
  bounds_.merge(found);
}

Findings AdaptiveProof::findings() const {
  Findings all = bounds_;
  all.witness = witnesses_.best();
  return all;
}

Findings run_adaptive_method(const Workplace& workplace, const Goal& goal, ProofHost& host) {
  AdaptiveProof proof(workplace, goal, host);
  workplace.steering.lead(proof);
  Findings findings = proof.findings();
  if (findings.upper && goal.met_by(findings)) return findings;
  findings.stopped = workplace.control.should_stop();
  if (!findings.stopped && !workplace.mixture.has_formula())
    findings.merge(crude_findings(workplace.mixture, goal.terminals));
  return findings;
}

}  // namespace cutdensity
