// The formats whose vertices are the numbers 1 to n: SteinLib's STP, DIMACS and METIS.

#include <map>

#include "tools/graphs/line_words.hpp"

namespace cutdensity {
namespace {

void add_edge_line(GraphBuilder& builder, const Words& words, std::size_t line) {
  require_words(builder, words, 3, 4, "e FROM TO [WEIGHT]", line);
  const char* weight = words.size() == 4 ? "word 4" : "";
  if (builder.edge_count() > 0 && builder.columns[2] != weight)
    builder.note("Edges that have no weight were given the weight 1.");
  if (builder.edge_count() == 0 || words.size() == 4) builder.columns = {"word 2", "word 3", weight};
  if (words[0] == "a" || words[0] == "A") builder.note("Arcs were taken as edges, without direction.");
  const std::uint32_t from = builder.numbered(words[1], line);
  builder.add_edge(from, builder.numbered(words[2], line), builder.weight(words.size() == 4 ? words[3] : "1", line),
                   line);
}

}  // namespace

void read_stp(GraphBuilder& builder) {
  std::string section;
  Declared edges;
  Declared terminals;
  bool has_ended = false;
  for_each_line(builder, [&](const Words& words, std::size_t line) {
    if (words.empty() || words[0][0] == '#') return;
    const std::string key = keyword_of(words[0]);
    if (has_ended && (key == "section" || key == "e" || key == "a" || key == "t"))
      builder.fail(line, "this comes after EOF, and may be a second graph or more of the first; remove it or the EOF");
    has_ended = has_ended || (key == "eof" && section.empty());
    if (key == "section" || key == "end") {
      section = key == "section" && words.size() > 1 ? keyword_of(words[1]) : "";
      if (!section.empty() && section != "graph" && section != "terminals" && !section.starts_with("comment"))
        builder.note("The section " + in_quotes(words[1]) + " was ignored.");
    } else if (section != "graph" && section != "terminals") {
      if (section.empty() && (key == "e" || key == "a" || key == "t"))
        builder.fail(line, "this line is outside every SECTION");
    } else if (key == "e" || key == "a") {
      add_edge_line(builder, words, line);
    } else if (key == "t" || key == "tp") {
      require_words(builder, words, 2, key == "t" ? 2 : 3, "T VERTEX", line);
      if (key == "tp") builder.note("Vertices with a prize were taken as terminals, and the prizes ignored.");
      builder.add_terminal(builder.numbered(words[1], line), line);
    } else if (key == "nodes" || key == "edges" || key == "arcs" || key == "terminals") {
      require_words(builder, words, 2, 2, "KEYWORD COUNT", line);
      if (key == "nodes") {
        builder.declare_vertices(words[1], line);
      } else {
        Declared& declared = key == "terminals" ? terminals : edges;
        declared = Declared{builder.count(words[1], GraphBuilder::kMostEdges, key, line), line};
      }
    } else if (key == "root" || key == "rootp" || key == "obstacles") {
      builder.note("The line " + in_quotes(words[0]) + " was ignored.");
    } else if (key != "eof") {
      builder.fail(line, "unknown keyword " + in_quotes(words[0]));
    }
  });
  if (edges.line == 0) builder.fail(1, "no SECTION Graph with a line \"Edges COUNT\"");
  builder.require_edge_count(edges.count, edges.line);
  if (terminals.line != 0)
    builder.require_count(terminals.count, builder.terminal_count(), "terminals", terminals.line);
}

void read_dimacs(GraphBuilder& builder) {
  Declared edges;
  for_each_line(builder, [&](const Words& words, std::size_t line) {
    const std::string key = words.empty() ? "c" : keyword_of(words[0]);
    if (key == "p") {
      require_words(builder, words, 4, 4, "p KIND VERTICES EDGES", line);
      builder.declare_vertices(words[2], line);
      edges = {builder.count(words[3], GraphBuilder::kMostEdges, "edges", line), line};
    } else if (edges.line != 0 && (key == "e" || key == "a")) {
      add_edge_line(builder, words, line);
    } else if (key == "n" || key == "t") {  // "n VERTEX s" and "n VERTEX t" mark the ends of a flow problem.
      require_words(builder, words, 2, 3, "n VERTEX s|t", line);
      const std::uint32_t vertex = builder.numbered(words[1], line);
      if (key == "t" || keyword_of(words.back()) == "s" || keyword_of(words.back()) == "t") {
        builder.add_terminal(vertex, line);
      } else {
        builder.note("The vertices' values, in lines with n, were ignored.");
      }
    } else if (edges.line != 0 && words.size() == 2 && is_number(key)) {  // As the PACE challenges write an edge.
      add_edge_line(builder, {"e", words[0], words[1]}, line);
      builder.columns = {"word 1", "word 2", ""};
    } else if (key == "d" || key == "v" || key == "x") {
      builder.note("The lines with d, v and x, which tell how the graph was made, were ignored.");
    } else if (key[0] != 'c' && key[0] != '#' && key[0] != '%') {
      builder.fail(line, (edges.line == 0 ? "DIMACS's line with p must come before " : "unknown kind of DIMACS line ") +
                             in_quotes(words[0]) +
                             (key.find(',') != std::string::npos ? "; for commas give --separator ,"
                                                                 : "; --skip-lines skips a title"));
    }
  });
  if (edges.line == 0) builder.fail(1, "no line \"p KIND VERTICES EDGES\"");
  builder.require_edge_count(edges.count, edges.line);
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
    skipped =
        (flag(2) ? 1 : 0) +
        (flag(1)
             ? (words.size() > 3 ? std::max<std::size_t>(1, builder.count(words[3], 1000, "vertex weights", line)) : 1)
             : 0);
    if (skipped > 0) builder.note("The vertices' sizes and weights were ignored.");
    builder.columns = {"the line's number", "each neighbour", stride == 2 ? "the word after it" : ""};
  };
  for_each_line(builder, [&](const Words& words, std::size_t line) {
    if (words.empty() ? edges.line == 0 || vertex == builder.declared_vertices()
                      : words[0][0] == '%' || words[0][0] == '#')
      return;
    if (edges.line == 0) {
      read_header(words, line);
      return;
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
  });
  if (edges.line == 0) builder.fail(1, "no header");
  // An editor may have trimmed the last empty line, that of a vertex without edges.
  if (vertex + 1 != builder.declared_vertices() || !unmatched.empty())
    builder.require_count(builder.declared_vertices(), vertex, "vertices", edges.line);
  if (!unmatched.empty())
    builder.fail(unmatched.begin()->second.second,
                 "vertex " + std::to_string(unmatched.begin()->first.second + 1) + " does not list this edge");
  builder.lists_agree = true;
  builder.require_count(edges.count, builder.edge_count(), "edges", edges.line);
}

}  // namespace cutdensity
