#include "io/checkpoint/format_one.hpp"

#include <charconv>

#include "base/text/expression.hpp"
#include "io/checkpoint/words.hpp"
#include "io/reader/config_reader.hpp"

namespace cutdensity {
namespace {

/// That release wrote its structs as they lay in memory, with room for this many variables.
constexpr std::size_t kStoredVariables = 10;

/// Takes the text up to the next mark, and the mark.
std::string_view take_until(std::string_view& text, std::string_view mark) {
  const std::size_t end = text.find(mark);
  WordReader::require(end != std::string_view::npos);
  const std::string_view taken = text.substr(0, end);
  text.remove_prefix(end + mark.size());
  return taken;
}

/// "plans (TERMINALS, ALPHA, SQUARES, MOST_CELLS) (...)"
std::vector<Plan> read_plans(std::string_view line) {
  std::vector<Plan> plans;
  while (line.find('(') != std::string_view::npos) {
    take_until(line, "(");
    Plan& plan = plans.emplace_back();
    plan.terminals = parse_terminals(take_until(line, ", "));
    plan.alpha = parse_number(take_until(line, ", "));
    plan.rest = take_until(line, ", ") == "true" ? RestModel::total_and_squares : RestModel::total;
    const std::string_view cells = take_until(line, ")");
    WordReader::require(std::from_chars(cells.data(), cells.data() + cells.size(), plan.most_cells).ec == std::errc());
  }
  return plans;
}

Region read_region(WordReader& words) {
  Region region;
  region.coordinates = words.whole();
  for (std::size_t l = 0; l < kStoredVariables; l += 2) {  // Two to a word.
    const std::uint64_t pair = words.whole();
    region.cells.at(l) = static_cast<std::uint32_t>(pair);
    region.cells.at(l + 1) = static_cast<std::uint32_t>(pair >> 32U);
  }
  for (std::size_t& count : region.above) count = words.whole();
  return region;
}

PerVariable read_point(WordReader& words) {
  PerVariable point = {};
  for (std::size_t l = 0; l < kStoredVariables; ++l) point.at(l) = words.real();
  return point;
}

std::vector<Task> read_tasks(WordReader& words) {
  std::vector<Task> tasks;
  for (std::size_t left = words.length(); left > 0; --left)
    tasks.push_back({read_region(words), {read_point(words), read_point(words)}, words.real()});
  return tasks;
}

Progress read_progress(WordReader& words) {
  Progress progress;
  const Region next = read_region(words);
  if (static_cast<std::uint8_t>(words.whole()) != 0) progress.next_region = next;  // The other bytes are padding.
  progress.waiting = read_tasks(words);
  progress.overflow = read_tasks(words);
  for (std::size_t count = 0; count <= kStoredVariables; ++count) progress.settled.at(count) = words.real();
  progress.best = {words.real(), read_region(words), read_point(words)};
  progress.rounds = words.whole();
  progress.models = words.whole();
  return progress;
}

}  // namespace

std::vector<SavedAttempt> attempts_from_format_one(std::string_view bytes) {
  const std::vector<Plan> plans = read_plans(take_until(bytes, "\n"));
  WordReader words(bytes);
  std::vector<SavedAttempt> attempts(words.at_most(plans.size()));
  for (std::size_t i = 0; i < attempts.size(); ++i) attempts[i] = {plans[i], read_progress(words)};
  words.require_end();
  return attempts;
}

}  // namespace cutdensity
