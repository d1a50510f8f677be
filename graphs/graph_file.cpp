#include "graphs/graph_file.hpp"

#include <array>
#include <sstream>
#include <unordered_map>

#include "graphs/graph_builder.hpp"
#include "support/errors.hpp"
#include "text/text.hpp"

namespace cutdensity {
namespace {

/// STP and DIMACS announce themselves. METIS does not.
GraphFormat announced_format(std::string_view text) {
  for (; !text.empty(); text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1)) {
    const std::string_view line = trimmed(text.substr(0, text.find('\n')));
    if (line.empty() || line[0] == '#' || line[0] == '%') continue;
    std::istringstream stream{std::string(line.substr(0, 200))};
    std::array<std::string, 4> words;
    for (std::string& word : words) stream >> word;
    const std::string key = keyword_of(words[0]);
    if (key == "33d32945" || (key == "section" && words[2].empty() &&
                              (keyword_of(words[1]) == "graph" || keyword_of(words[1]).starts_with("comment"))))
      return GraphFormat::stp;
    if (key == "p" && is_meant_as_number(words[2]) && is_meant_as_number(words[3])) return GraphFormat::dimacs;
    if (key != "c") break;
  }
  return GraphFormat::automatic;
}

/// Whether the text is a whole, consistent METIS file. If not, why not, where its first line could be a header.
bool reads_as_metis(std::string_view text, const std::string& file, std::string& obstacle) {
  GraphBuilder trial(text, file);
  try {
    read_metis(trial);
    return trial.edge_count() > 0;
  } catch (const InputError& error) {
    if (trial.declared_vertices() > 0) obstacle = error.what();
    return false;
  }
}

std::string with_plain_spaces(std::string_view text) {
  std::string plain;
  for (const char c : text) {
    plain += c;
    if (plain.ends_with("\xC2\xA0")) plain.replace(plain.size() - 2, 2, " ");
  }
  return plain;
}

/// Names are taken as they are written, so one that is spelled in two ways makes two vertices.
std::vector<std::string> lookalike_notes(const std::vector<std::string>& names) {
  std::unordered_map<std::string, const std::string*> seen;
  for (const std::string& name : names) {
    if (name.find_first_not_of("0123456789") == std::string::npos) continue;
    const auto [first, is_new] = seen.try_emplace(keyword_of(name.substr(0, name.find_last_not_of('.') + 1)), &name);
    if (!is_new) return {in_quotes(*first->second) + " and " + in_quotes(name) + " look alike, but are two vertices"};
  }
  return {};
}

}  // namespace

std::vector<std::string> graph_format_names() { return {"auto", "stp", "dimacs", "metis", "edges", "csv"}; }

GraphFile parse_graph(std::string_view bytes, const std::string& file, const std::vector<std::string>& terminals,
                      GraphFormat format) {
  const std::string text = with_plain_spaces(decode_text(bytes, file));
  const std::string name = keyword_of(file);
  std::string not_metis;
  if (format == GraphFormat::automatic) format = announced_format(text);
  if (format == GraphFormat::automatic) {
    const bool is_list =
        name.ends_with(".csv") || name.ends_with(".tsv") || name.ends_with(".edges") || name.ends_with(".edgelist");
    const bool is_metis = !is_list && (name.ends_with(".metis") || reads_as_metis(text, file, not_metis) ||
                                       (name.ends_with(".graph") && !not_metis.empty()));
    format = is_metis ? GraphFormat::metis : GraphFormat::edges;
  }

  GraphBuilder builder(text, file);
  try {
    if (format == GraphFormat::stp) read_stp(builder);
    if (format == GraphFormat::dimacs) read_dimacs(builder);
    if (format == GraphFormat::metis) read_metis(builder);
    if (format == GraphFormat::edges || format == GraphFormat::csv) read_edge_list(builder, terminals);
  } catch (const InputError& error) {
    if (format == GraphFormat::metis || not_metis.empty()) throw;
    throw InputError(std::string(error.what()) + " (nor does it read as METIS: " + not_metis + ")");
  }
  std::vector<std::string> plain_terminals(terminals.size());
  std::transform(terminals.begin(), terminals.end(), plain_terminals.begin(), with_plain_spaces);
  GraphFile result = {builder.finish(plain_terminals), format, {}};
  result.notes = lookalike_notes(result.graph.names);
  return result;
}

}  // namespace cutdensity
