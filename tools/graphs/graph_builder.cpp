#include "tools/graphs/graph_builder.hpp"

#include <fmt/format.h>

#include <charconv>

#include "base/text/text.hpp"
#include "tools/graphs/lookalikes.hpp"
#include "tools/graphs/mirrored_edges.hpp"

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
  if (field.empty()) fail(line, "the weight is missing");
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
  if (graph_.edges.size() % 1024 == 1023) control.throw_if_stopped();
  graph_.edges.push_back({from, to, weight});
}

void GraphBuilder::add_terminal(std::uint32_t vertex, std::size_t line) {
  if (!terminal_set_.insert(vertex).second) fail(line, "terminal " + std::to_string(vertex + 1) + " is repeated");
  graph_.terminals.push_back(vertex);
  terminal_line_ = line;
}

void GraphBuilder::note(const std::string& text) {
  if (notes_.size() < 100 && std::find(notes_.begin(), notes_.end(), text) == notes_.end()) notes_.push_back(text);
}

void GraphBuilder::require_edge_count(std::size_t declared, std::size_t line, const std::string& advice) const {
  if (declared == edge_count() || (2 * declared == edge_count() && Mirroring(graph_.edges, control).is_complete()))
    return;
  fail(line, fmt::format("the header says {} edges, but the file has {}{}", declared, edge_count(), advice));
}

std::string GraphBuilder::ends_of(std::size_t edge) const {
  const auto name = [this](std::uint32_t vertex) {
    return declared_ ? std::to_string(vertex + 1) : in_quotes(graph_.names[vertex]);
  };
  return name(graph_.edges[edge].from) + " and " + name(graph_.edges[edge].to);
}

void GraphBuilder::settle_mirrored(Listing listing) {
  const Mirroring found(graph_.edges, control);
  const std::optional<bool> merges = options.merge_mirrored;
  if (merges == true && found.unequal)
    throw InputError(file_ + ": --mirrored merge: the two directions between " + ends_of(*found.unequal) +
                     " differ in weight");
  // One entry more or less must not double all weights.
  const bool may_be_symmetric =
      listing == Listing::matrix
          ? found.mirrored > 0 || found.unequal
          : listing == Listing::numbered && 2 * found.mirrored >= found.pairs && found.mirrored > 0;
  if (!merges && may_be_symmetric && !found.is_complete()) {
    throw InputError(fmt::format(
        "{}: some edges are listed in both directions, but between {} {}. Give --mirrored add if the directions' "
        "weights "
        "add up, or {}--mirrored merge if each pair is one edge",
        file_, ends_of(found.unequal ? *found.unequal : found.one_way.value()),
        found.unequal ? "the two differ in weight" : "there is only one", found.unequal ? "mend that and give " : ""));
  }
  if (!merges.value_or(listing != Listing::rows && found.is_complete())) {
    if (found.is_complete())
      note("Every edge is listed in both directions, and both count; --mirrored merge counts each pair once.");
    return;
  }
  if (found.mirrored == 0) return;
  note(fmt::format("{} listed in both directions, and each pair is one edge; --mirrored add counts both.",
                   found.is_complete() ? "Every edge is" : "Some edges are"));
  std::size_t kept = 0;
  for (std::size_t i = 0; i < graph_.edges.size(); ++i) {
    if (!found.is_image[i]) graph_.edges[kept++] = graph_.edges[i];
  }
  graph_.edges.resize(kept);
}

/// A table with a missing value somewhere gets a column of floats, in which vertex 4 is 4.0.
void GraphBuilder::merge_whole_numbers() {
  const auto whole_part = [](const std::string& name) {
    return name.ends_with(".0") ? name.substr(0, name.size() - 2) : name;
  };
  const std::vector<std::string> names = std::move(graph_.names);
  const bool all_whole = std::all_of(
      names.begin(), names.end(), [&](const std::string& name) { return whole_number(whole_part(name)).has_value(); });
  const auto is_second_form = [&](const std::string& name) {
    return all_whole && name.ends_with(".0") && index_.contains(whole_part(name));
  };
  graph_.names.clear();
  std::vector<std::uint32_t> image(names.size());
  for (std::size_t vertex = 0; vertex < names.size(); ++vertex) {
    image[vertex] = static_cast<std::uint32_t>(graph_.names.size());
    if (!is_second_form(names[vertex])) graph_.names.push_back(names[vertex]);
  }
  if (graph_.names.size() == names.size()) return;
  note("Whole numbers with and without \".0\", which look alike, were taken as one vertex.");
  for (std::size_t vertex = 0; vertex < names.size(); ++vertex) {
    if (is_second_form(names[vertex])) image[vertex] = image[index_.at(whole_part(names[vertex]))];
  }
  for (auto& entry : index_) entry.second = image[entry.second];
  for (Graph::Edge& edge : graph_.edges) edge = {image[edge.from], image[edge.to], edge.weight};
}

void GraphBuilder::note_repeats() {
  std::vector<std::uint64_t> ends;
  for (const Graph::Edge& edge : graph_.edges) {
    if (edge.from != edge.to)
      ends.push_back(std::uint64_t{std::min(edge.from, edge.to)} << 32U | std::max(edge.from, edge.to));
  }
  if (ends.size() < graph_.edges.size())
    note(fmt::format("Loops, which no cut holds, were ignored: {}.", graph_.edges.size() - ends.size()));
  std::sort(ends.begin(), ends.end());
  if (const auto repeats = ends.end() - std::unique(ends.begin(), ends.end()); repeats > 0)
    note(fmt::format("Edges that join the same two vertices as an earlier one add their weight to it: {}.", repeats));
}

GraphFile GraphBuilder::finish(const std::vector<std::string>& terminals) {
  const auto fail_terminals = [this](const std::string& cause) { throw InputError(file_ + ": --terminals: " + cause); };
  control.throw_if_stopped();
  merge_whole_numbers();
  for (const std::string& text : lookalike_notes(graph_.names, control)) note(text);
  if (!terminals.empty() && !graph_.terminals.empty()) note("--terminals replaced the file's own terminals.");
  if (!terminals.empty()) graph_.terminals.clear();
  terminal_set_.clear();
  for (const std::string& name : terminals) {
    const auto found = index_.find(index_.contains(name) || !whole_number(name) ? name : name + ".0");
    const std::size_t vertex =
        declared_ ? whole_number(name).value_or(0) - 1 : (found == index_.end() ? SIZE_MAX : found->second);
    if (vertex >= declared_.value_or(index_.size())) {
      const std::string known =
          declared_ ? fmt::format("1 to {}", *declared_) : "names such as " + in_quotes(graph_.names.at(0));
      fail_terminals("unknown terminal " + in_quotes(name) + ": the graph has no such vertex, but " + known);
    }
    if (!terminal_set_.insert(static_cast<std::uint32_t>(vertex)).second)
      fail_terminals("terminal " + in_quotes(name) + " is repeated");
    graph_.terminals.push_back(static_cast<std::uint32_t>(vertex));
  }
  if (graph_.terminals.size() < 2 && !terminals.empty()) fail_terminals("at least two terminals are needed");
  if (graph_.terminals.size() < 2)
    fail(terminal_line_, "the file names fewer than two terminals; give them with --terminals V,V,...");
  // Only now, with the whole file read and found consistent, are the vertices without edges made.
  for (std::size_t vertex = 1; vertex <= declared_.value_or(0); ++vertex)
    graph_.names.push_back(std::to_string(vertex));
  note_repeats();
  return {std::move(graph_), options.format, std::move(notes_), columns};
}

}  // namespace cutdensity
