#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/text/files.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "io/config.hpp"
#include "io/json_output.hpp"
#include "tools/realizability/matrix_file.hpp"

namespace cutdensity::cli {
namespace {

using Proof = Realizability::Proof;

std::string reason_for(const Realizability& result, const ExactMatrix& joint) {
  const auto [i, j] = result.pair;
  const std::string separates =
      fmt::format("has inner product {} with it, so no {} variables have this distribution for every pair",
                  result.inner_product.text(), result.impossible_k.text());
  switch (result.proof) {
    case Proof::mixture:
      return fmt::format("it is a mixture of {} product distribution{}", result.mixture.size(),
                         result.mixture.size() == 1 ? "" : "s");
    case Proof::few_values:
      return "it is nonnegative and positive semidefinite, and up to four values tied to each other that is enough "
             "(Maxfield and Minc); this theorem is the proof";
    case Proof::asymmetric_pair:
      return fmt::format("it is asymmetric: entry ({}, {}) is {}, but entry ({}, {}) is {}", i + 1, j + 1,
                         joint[i][j].text(), j + 1, i + 1, joint[j][i].text());
    case Proof::square:
      return "a square v v^T, which is copositive, " + separates;
    case Proof::triangle_free:
      return "the Horn-type matrix of a graph without triangles, which is copositive, " + separates;
    case Proof::none:
      break;
  }
  return "neither a mixture nor a separating matrix was found";
}

std::vector<std::string> texts_of(const std::vector<Exact>& numbers) {
  return json_of(numbers).get<std::vector<std::string>>();
}

ExitCode run_realizable(const Arguments& arguments) {
  const Control control = arguments.control();
  const MatrixFile file =
      parse_matrix(arguments.read(arguments.files[0], kMaxConfigMib), display_name(arguments.files[0]));
  const Realizability result = decide_realizability(file.joint, control);
  const auto index = static_cast<std::size_t>(result.verdict);
  const std::string verdict = std::array{"realizable", "not-realizable", "inconclusive"}.at(index);
  const std::string reason = reason_for(result, file.joint);
  std::vector<std::string> notes = file.notes;
  if (misses_by_rounding(file.joint, result)) {
    notes.emplace_back(
        "The miss is at the level of rounding in doubles. The verdict is exact for the digits as given; the "
        "matrix that they were printed from may have another.");
  }

  if (arguments.json) {
    const char* proof = std::array{"none", "mixture", "few-values", "asymmetric-pair", "square", "triangle-free"}.at(
        static_cast<std::size_t>(result.proof));
    Json json = {{"verdict", verdict}, {"proof", proof}, {"reason", reason}, {"notes", notes}};
    for (const RankOneTerm& term : result.mixture)
      json["mixture"].push_back({{"weight", term.weight.text()}, {"distribution", json_of(term.vector)}});
    for (const std::vector<Exact>& row : result.separator) json["separator"].push_back(json_of(row));
    if (!result.separator.empty()) json["inner_product"] = result.inner_product.text();
    if (result.proof == Proof::asymmetric_pair) json["pair"] = {result.pair[0] + 1, result.pair[1] + 1};
    if (!result.impossible_k.is_zero())
      json["k"] =
          result.impossible_k.bits() < 54 ? Json(result.impossible_k.to_integer()) : Json(result.impossible_k.text());
    arguments.print(json_text(json));
  } else {
    std::vector<std::vector<std::string>> rows;
    if (!result.mixture.empty()) rows.push_back({"weight", "distribution"});
    for (const RankOneTerm& term : result.mixture)
      rows.push_back({term.weight.text(), fmt::format("{}", fmt::join(texts_of(term.vector), ", "))});
    for (const std::vector<Exact>& row : result.separator) rows.push_back(texts_of(row));
    arguments.print(verdict + ": " + reason + "\n" + (rows.empty() ? "" : "\n" + table_text(rows)));
    for (const std::string& note : notes) arguments.print("note: " + note + "\n");
  }
  return std::array{ExitCode::done, ExitCode::refuted, ExitCode::inconclusive}.at(index);
}

}  // namespace

Command realizable_command() {
  return {"realizable",
          "Is a joint distribution pairwise realizable? Answers with a checked certificate",
          "echo '[[0, 0.5], [0.5, 0]]' | cutdensity realizable -",
          "MATRIX",
          {time_limit_option()},
          run_realizable};
}

}  // namespace cutdensity::cli
