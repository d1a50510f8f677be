#include "graphs/graph_builder.hpp"

#include <charconv>

#include "graphs/multiway_cut.hpp"
#include "text/text.hpp"

namespace cutdensity {
namespace {

/// Digits only. What does not fit is the largest value.
std::optional<std::size_t> whole_number(const std::string& field) {
  std::size_t value = SIZE_MAX;
  const auto [end, error] = std::from_chars(field.data(), field.data() + field.size(), value);
  if (error == std::errc::invalid_argument || end != field.data() + field.size()) return std::nullopt;
  return value;
}

}  // namespace

std::size_t GraphBuilder::count(const std::string& field, std::size_t most, const std::string& what,
                                std::size_t line) const {
  const std::optional<std::size_t> value = whole_number(field);
  if (!value) fail(line, "expected the number of " + what + ", but found " + in_quotes(field));
  if (*value > most) fail(line, "more than the limit of " + std::to_string(most) + " " + what);
  return *value;
}

void GraphBuilder::require_count(std::size_t declared, std::size_t found, const std::string& what,
                                 std::size_t line) const {
  if (declared != found)
    fail(line,
         "the header says " + std::to_string(declared) + " " + what + ", but the file has " + std::to_string(found));
}

void GraphBuilder::declare_vertices(const std::string& field, std::size_t line) {
  if (declared_) fail(line, "the number of vertices is given twice");
  declared_ = count(field, kMostVertices, "vertices", line);
}

std::uint32_t GraphBuilder::numbered(const std::string& field, std::size_t line) const {
  if (!declared_) fail(line, "a vertex comes before the header that gives their number");
  const std::size_t value = whole_number(field).value_or(0);
  if (value < 1 || value > *declared_)
    fail(line, "unknown vertex " + in_quotes(field) + ": the header allows 1 to " + std::to_string(*declared_));
  return static_cast<std::uint32_t>(value - 1);
}

std::uint32_t GraphBuilder::named(const std::string& name, std::size_t line) {
  if (name.empty()) fail(line, "a vertex has no name");
  const auto [place, is_new] = index_.try_emplace(name, static_cast<std::uint32_t>(index_.size()));
  if (is_new) graph_.names.push_back(name);
  if (index_.size() > kMostVertices) fail(line, "more than the limit of 1000000 vertices");
  return place->second;
}

Exact GraphBuilder::weight(const std::string& field, std::size_t line) {
  if (const auto known = known_weights_.find(field); known != known_weights_.end()) return known->second;
  Exact value = numbers_.number(field, line);
  if (value.sign() < 0) fail(line, "the weight " + in_quotes(field) + " is negative");
  if (value.radicand() != 0 || value > power_of_ten(100))
    fail(line, "the weight " + in_quotes(field) + " is not a rational of at most 1e100");
  common_ += value;
  if (common_.bits() > 16384) fail(line, "the weights' common denominator is past the limit of 16384 bits");
  if (known_weights_.size() < 65536) known_weights_.emplace(field, value);
  return value;
}

void GraphBuilder::add_edge(std::uint32_t from, std::uint32_t to, const Exact& weight, std::size_t line) {
  if (graph_.edges.size() == kMostEdges) fail(line, "more than the limit of 2000000 edges");
  graph_.edges.push_back({from, to, weight});
}

void GraphBuilder::add_terminal(std::uint32_t vertex, std::size_t line) {
  if (std::count(graph_.terminals.begin(), graph_.terminals.end(), vertex) > 0)
    fail(line, "terminal " + std::to_string(vertex + 1) + " is repeated");
  if (graph_.terminals.size() == kMostGraphTerminals) fail(line, "more than the limit of 1000 terminals");
  graph_.terminals.push_back(vertex);
  terminal_line_ = line;
}

Graph GraphBuilder::finish(const std::vector<std::string>& terminals) {
  const auto fail_terminals = [this](const std::string& cause) { throw InputError(file_ + ": --terminals: " + cause); };
  if (!terminals.empty()) graph_.terminals.clear();
  for (const std::string& name : terminals) {
    const auto found = index_.find(name);
    const std::size_t vertex =
        declared_ ? whole_number(name).value_or(0) - 1 : (found == index_.end() ? SIZE_MAX : found->second);
    if (vertex >= declared_.value_or(index_.size()))
      fail_terminals("unknown terminal " + in_quotes(name) + ": the graph has no such vertex");
    if (std::count(graph_.terminals.begin(), graph_.terminals.end(), vertex) > 0)
      fail_terminals("terminal " + in_quotes(name) + " is repeated");
    graph_.terminals.push_back(static_cast<std::uint32_t>(vertex));
  }
  if (graph_.terminals.size() < 2 && !terminals.empty()) fail_terminals("at least two terminals are needed");
  if (graph_.terminals.size() < 2)
    fail(terminal_line_, "the file names fewer than two terminals; give them with --terminals V,V,...");
  // Only now, with the whole file read and found consistent, are the vertices without edges made.
  for (std::size_t vertex = 1; vertex <= declared_.value_or(0); ++vertex)
    graph_.names.push_back(std::to_string(vertex));
  return std::move(graph_);
}

}  // namespace cutdensity
