#pragma once

#include <unordered_map>
#include <unordered_set>

#include "tools/graphs/graph_file.hpp"
#include "tools/tables/table.hpp"

namespace cutdensity {

/// What a format means by an edge that it lists in both directions.
enum class Listing {
  rows,      ///< Each row of a table is an edge, so there are two.
  numbered,  ///< It is one edge if all are listed so. A few such pairs are parallel edges, or opposite arcs.
  matrix     ///< It is one edge if the matrix is symmetric.
};

/// Collects a graph from any format, and checks what all formats share. Errors name the line.
class GraphBuilder {
 public:
  static constexpr std::size_t kMostVertices = 1'000'000;
  static constexpr std::size_t kMostEdges = 2'000'000;

  GraphBuilder(std::string_view text, const std::string& file, const GraphOptions& given, const Control& steering)
      : options(given), control(steering), text_(text), file_(file), numbers_(file) {}

  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] const std::string& file() const { return file_; }
  [[noreturn]] void fail(std::size_t line, const std::string& cause) const { numbers_.fail(line, cause); }

  /// A header's count, which is checked against a limit but never used to allocate.
  [[nodiscard]] std::size_t count(const std::string& field, std::size_t most, const std::string& what,
                                  std::size_t line) const;
  void require_count(std::size_t declared, std::size_t found, const std::string& what, std::size_t line) const;
  /// For formats whose vertices are 1 to n.
  void declare_vertices(const std::string& field, std::size_t line);
  [[nodiscard]] std::size_t declared_vertices() const { return declared_.value_or(0); }
  [[nodiscard]] std::uint32_t numbered(const std::string& field, std::size_t line) const;
  std::uint32_t named(const std::string& name, std::size_t line);

  [[nodiscard]] Exact weight(const std::string& field, std::size_t line);
  void add_edge(std::uint32_t from, std::uint32_t to, const Exact& weight, std::size_t line);
  void add_terminal(std::uint32_t vertex, std::size_t line);
  [[nodiscard]] std::size_t edge_count() const { return graph_.edges.size(); }
  [[nodiscard]] std::size_t terminal_count() const { return graph_.terminals.size(); }

  /// A note is made once, however often it is given.
  void note(const std::string& text);
  /// Files that list each edge in both directions count either the lines or the pairs.
  void require_edge_count(std::size_t declared, std::size_t line, const std::string& advice = "") const;
  /// Merges or adds the edges that are listed in both directions, or refuses to choose.
  void settle_mirrored(Listing listing);
  GraphFile finish(const std::vector<std::string>& terminals);

  const GraphOptions& options;
  const Control& control;
  std::array<std::string, 3> columns = {};  ///< For the report.
  bool lists_agree = false;                 ///< METIS has a line for each vertex, and lists each edge at both ends.

 private:
  [[nodiscard]] std::string ends_of(std::size_t edge) const;
  void merge_whole_numbers();
  void note_repeats();

  std::string_view text_;
  std::string file_;
  CellReader numbers_;
  Graph graph_;
  std::optional<std::size_t> declared_;
  std::unordered_map<std::string, std::uint32_t> index_;
  std::unordered_map<std::string, Exact> known_weights_;
  Exact common_ = 1;  ///< A running sum of the distinct weights, to watch its length.
  std::size_t terminal_line_ = 1;
  std::unordered_set<std::uint32_t> terminal_set_;
  std::vector<std::string> notes_;
};

void read_stp(GraphBuilder& builder);
void read_dimacs(GraphBuilder& builder);
void read_metis(GraphBuilder& builder);
void read_matrix_market(GraphBuilder& builder);
void read_adjacency(GraphBuilder& builder);
void read_konect(GraphBuilder& builder);
/// `terminals` helps to tell a header from an edge.
void read_edge_list(GraphBuilder& builder, const std::vector<std::string>& terminals);

}  // namespace cutdensity
