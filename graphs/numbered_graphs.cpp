// The formats whose vertices are the numbers 1 to n: SteinLib's STP, DIMACS and METIS.

#include <map>

#include "graphs/graph_builder.hpp"
#include "text/text.hpp"

namespace cutdensity {
namespace {

/// Calls visit(words, line number) for every line, empty ones too, until it returns false.
template <class Visit>
void for_each_line(std::string_view text, const Visit& visit) {
  std::vector<std::string> words;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::size_t length = std::min(text.find('\n'), text.size());
    words.clear();
    for (std::string_view line = trimmed(text.substr(0, length));
         !line.empty() && words.size() <= 2 * GraphBuilder::kMostVertices + 1024;) {
      const std::size_t end = std::min(line.find_first_of(" \t"), line.size());
      words.emplace_back(line.substr(0, end));
      line = trimmed(line.substr(end));
    }
    if (!visit(words, number)) return;
    text.remove_prefix(std::min(length + 1, text.size()));
  }
}

using Words = std::vector<std::string>;

void require_words(const GraphBuilder& builder, const Words& words, std::size_t least, std::size_t most,
                   const char* form, std::size_t line) {
  if (words.size() < least || words.size() > most)
    builder.fail(line, std::string("expected a line of the form: ") + form);
}

void add_edge_line(GraphBuilder& builder, const Words& words, std::size_t line) {
  require_words(builder, words, 3, 4, "e FROM TO [WEIGHT]", line);
  const std::uint32_t from = builder.numbered(words[1], line);
  builder.add_edge(from, builder.numbered(words[2], line), builder.weight(words.size() == 4 ? words[3] : "1", line),
                   line);
}

/// A count that a header declares, and where.
struct Declared {
  std::size_t count = 0;
  std::size_t line = 0;
};

}  // namespace

void read_stp(GraphBuilder& builder) {
  std::string section;
  Declared edges;
  Declared terminals;
  for_each_line(builder.text(), [&](const Words& words, std::size_t line) {
    if (words.empty() || words[0][0] == '#') return true;
    const std::string key = keyword_of(words[0]);
    if (key == "section" || key == "end") {
      section = key == "section" && words.size() > 1 ? keyword_of(words[1]) : "";
    } else if (section != "graph" && section != "terminals") {
      if (section.empty() && (key == "e" || key == "a" || key == "t"))
        builder.fail(line, "this line is outside every SECTION");
      return key != "eof";
    } else if (key == "e" || key == "a") {
      add_edge_line(builder, words, line);
    } else if (key == "t" || key == "tp") {
      require_words(builder, words, 2, key == "t" ? 2 : 3, "T VERTEX", line);
      builder.add_terminal(builder.numbered(words[1], line), line);
    } else if (key == "nodes" || key == "edges" || key == "arcs" || key == "terminals") {
      require_words(builder, words, 2, 2, "KEYWORD COUNT", line);
      if (key == "nodes") {
        builder.declare_vertices(words[1], line);
      } else {
        Declared& declared = key == "terminals" ? terminals : edges;
        declared = Declared{builder.count(words[1], GraphBuilder::kMostEdges, key, line), line};
      }
    } else if (key != "root" && key != "rootp" && key != "eof") {
      builder.fail(line, "unknown keyword " + in_quotes(words[0]));
    }
    return true;
  });
  if (edges.line == 0) builder.fail(1, "no SECTION Graph with a line \"Edges COUNT\"");
  builder.require_count(edges.count, builder.edge_count(), "edges", edges.line);
  if (terminals.line != 0)
    builder.require_count(terminals.count, builder.terminal_count(), "terminals", terminals.line);
}

void read_dimacs(GraphBuilder& builder) {
  Declared edges;
  for_each_line(builder.text(), [&](const Words& words, std::size_t line) {
    const std::string key = words.empty() ? "c" : keyword_of(words[0]);
    if (key == "p") {
      require_words(builder, words, 4, 4, "p KIND VERTICES EDGES", line);
      builder.declare_vertices(words[2], line);
      edges = {builder.count(words[3], GraphBuilder::kMostEdges, "edges", line), line};
    } else if (key == "e" || key == "a") {
      add_edge_line(builder, words, line);
    } else if (key == "n" || key == "t") {  // "n VERTEX s" and "n VERTEX t" mark the ends of a flow problem.
      require_words(builder, words, 2, 3, "n VERTEX s|t", line);
      const std::uint32_t vertex = builder.numbered(words[1], line);
      if (key == "t" || keyword_of(words.back()) == "s" || keyword_of(words.back()) == "t")
        builder.add_terminal(vertex, line);
    } else if (key[0] != 'c' && key[0] != '#' && key[0] != '%') {
      builder.fail(line, "unknown kind of line " + in_quotes(words[0]));
    }
    return true;
  });
  if (edges.line == 0) builder.fail(1, "no line \"p KIND VERTICES EDGES\"");
  builder.require_count(edges.count, builder.edge_count(), "edges", edges.line);
}

void read_metis(GraphBuilder& builder) {
  Declared edges;
  std::size_t skipped = 0;  // A vertex's size and weights, which mean nothing here.
  std::size_t stride = 1;
  std::size_t vertex = 0;
  // Each edge is listed at both ends, with one weight. This holds those seen at the lower end only.
  std::multimap<std::pair<std::size_t, std::size_t>, std::pair<Exact, std::size_t>> unmatched;
  const auto read_header = [&](const Words& words, std::size_t line) {
    require_words(builder, words, 2, 4, "VERTICES EDGES [FORMAT [WEIGHTS]]", line);
    builder.declare_vertices(words[0], line);
    edges = {builder.count(words[1], GraphBuilder::kMostEdges, "edges", line), line};
    const std::string flags = words.size() > 2 ? words[2] : "0";
    if (flags.size() > 3 || flags.find_first_not_of("01") != std::string::npos)
      builder.fail(line, "the format must be up to three digits 0 or 1");
    const auto flag = [&flags](std::size_t place) {
      return place < flags.size() && flags[flags.size() - 1 - place] == '1';
    };
    stride = flag(0) ? 2 : 1;
    skipped = (flag(2) ? 1 : 0) +
              (flag(1) ? (words.size() > 3 ? builder.count(words[3], 1000, "vertex weights", line) : 1) : 0);
  };
  for_each_line(builder.text(), [&](const Words& words, std::size_t line) {
    if (words.empty() ? edges.line == 0 || vertex == builder.declared_vertices()
                      : words[0][0] == '%' || words[0][0] == '#')
      return true;
    if (edges.line == 0) {
      read_header(words, line);
      return true;
    }
    if (vertex == builder.declared_vertices())
      builder.fail(line, "more lines than the header's " + std::to_string(vertex) + " vertices");
    if (words.size() < skipped || (words.size() - skipped) % stride != 0) builder.fail(line, "a weight is missing");
    for (std::size_t i = skipped; i < words.size(); i += stride) {
      const std::uint32_t other = builder.numbered(words[i], line);
      const Exact weight = builder.weight(stride == 2 ? words[i + 1] : "1", line);
      if (other >= vertex) builder.add_edge(static_cast<std::uint32_t>(vertex), other, weight, line);
      if (other > vertex) unmatched.emplace(std::pair(vertex, other), std::pair(weight, line));
      if (other >= vertex) continue;
      const auto [first, last] = unmatched.equal_range({other, vertex});
      const auto match =
          std::find_if(first, last, [&weight](const auto& entry) { return entry.second.first == weight; });
      if (match == last) builder.fail(line, "vertex " + words[i] + " does not list this edge with the same weight");
      unmatched.erase(match);
    }
    ++vertex;
    return true;
  });
  if (edges.line == 0) builder.fail(1, "no header");
  // An editor may have trimmed the last empty line, that of a vertex without edges.
  if (vertex + 1 != builder.declared_vertices() || !unmatched.empty())
    builder.require_count(builder.declared_vertices(), vertex, "vertices", edges.line);
  if (!unmatched.empty())
    builder.fail(unmatched.begin()->second.second,
                 "vertex " + std::to_string(unmatched.begin()->first.second + 1) + " does not list this edge");
  builder.require_count(edges.count, builder.edge_count(), "edges", edges.line);
}

}  // namespace cutdensity
