#include "tools/graphs/graph_file.hpp"

#include "base/support/errors.hpp"
#include "base/text/text.hpp"
#include "tools/graphs/format_detection.hpp"
#include "tools/graphs/graph_builder.hpp"
#include "tools/tables/gzip.hpp"

namespace cutdensity {
namespace {

std::string with_plain_spaces(std::string text) {
  std::size_t length = std::min(text.find("\xC2\xA0"), text.size());
  for (std::size_t i = length; i < text.size(); ++i) {
    const bool is_space = text.compare(i, 2, "\xC2\xA0") == 0;
    text[length++] = is_space ? ' ' : text[i];
    i += is_space ? 1 : 0;
  }
  text.resize(length);
  return text;
}

/// Skipped lines become empty, so that the others keep their numbers.
std::string graph_text(std::string_view bytes, const std::string& file, std::size_t skipped_lines) {
  const std::string unpacked = is_gzip(bytes) ? gunzip(bytes, file, kMaxGraphMib) : "";
  if (is_gzip(bytes)) bytes = unpacked;
  refuse_packed_formats(bytes, file);
  std::string text = with_plain_spaces(decode_text(bytes, file));
  std::size_t end = 0;
  std::size_t lines = 0;
  for (; lines < skipped_lines && end < text.size(); ++lines) end = std::min(text.find('\n', end), text.size() - 1) + 1;
  return text.replace(0, end, lines, '\n');
}

/// Tells METIS from a table. `not_metis` gets the reason against it, where the first line could be its header.
GraphFormat unmarked_format(const GraphBuilder& fresh, std::string& not_metis) {
  std::string name = keyword_of(fresh.file());
  if (name.ends_with(".gz")) name.resize(name.size() - 3);
  const GraphOptions& options = fresh.options;
  if (name.ends_with(".adjlist"))
    throw InputError(fresh.file() +
                     ": this is an adjacency list, which is not read; save it as an edge list, or give --format edges");
  if (name.ends_with(".mtx")) return GraphFormat::matrix_market;
  if (name.ends_with(".csv") || name.ends_with(".tsv") || name.ends_with(".edges") || name.ends_with(".edgelist") ||
      !options.columns.empty() || options.header || options.separator)
    return GraphFormat::edges;
  if (name.ends_with(".metis")) return GraphFormat::metis;
  GraphBuilder trial = fresh;
  try {
    read_metis(trial);
    return trial.edge_count() > 0 ? GraphFormat::metis : GraphFormat::edges;
  } catch (const InputError& error) {
    if (trial.declared_vertices() > 0) not_metis = error.what();
  }
  if (name.ends_with(".graph") && !not_metis.empty()) return GraphFormat::metis;
  if (trial.lists_agree && trial.edge_count() > 0)
    throw InputError(not_metis + "; but for that it is a METIS file. Mend it, or give --format edges for an edge list");
  return GraphFormat::edges;
}

void read_as(GraphFormat format, GraphBuilder& builder, const std::vector<std::string>& terminals) {
  const bool is_table = format == GraphFormat::edges || format == GraphFormat::csv || format == GraphFormat::konect;
  const GraphOptions& options = builder.options;
  if (!is_table && (!options.columns.empty() || options.header || options.comments)) {
    throw InputError(builder.file() + ": --columns, --header and --comments are for edge lists, but this is read as " +
                     graph_format_names()[static_cast<std::size_t>(format)]);
  }
  if (format == GraphFormat::stp) read_stp(builder);
  if (format == GraphFormat::dimacs) read_dimacs(builder);
  if (format == GraphFormat::metis) read_metis(builder);
  if (format == GraphFormat::matrix_market) read_matrix_market(builder);
  if (format == GraphFormat::adjacency) read_adjacency(builder);
  if (format == GraphFormat::konect) read_konect(builder);
  if (format == GraphFormat::edges || format == GraphFormat::csv) read_edge_list(builder, terminals);
  const bool is_matrix = format == GraphFormat::matrix_market || format == GraphFormat::adjacency;
  const bool has_rows = format == GraphFormat::edges || format == GraphFormat::csv;
  builder.settle_mirrored(is_matrix ? Listing::matrix : (has_rows ? Listing::rows : Listing::numbered));
}

}  // namespace

std::vector<std::string> graph_format_names() {
  return {"auto", "stp", "dimacs", "metis", "edges", "csv", "matrix-market", "konect", "adjacency"};
}

GraphFile parse_graph(std::string_view bytes, const std::string& file, const std::vector<std::string>& terminals,
                      const GraphOptions& options, const Control& control) {
  const std::string text = graph_text(bytes, file, options.skipped_lines);
  GraphBuilder builder(text, file, options, control);
  GraphFormat format = options.format;
  std::string not_metis;
  if (format == GraphFormat::automatic) {
    refuse_text_formats(text, file);
    format = announced_format(text);
  }
  if (format == GraphFormat::automatic) {
    format = unmarked_format(builder, not_metis);
    if (format == GraphFormat::metis) builder.note("The file was taken as METIS; --format edges reads an edge list.");
  }
  std::vector<std::string> plain_terminals(terminals.size());
  std::transform(terminals.begin(), terminals.end(), plain_terminals.begin(), with_plain_spaces);
  try {
    read_as(format, builder, plain_terminals);
  } catch (const InputError& error) {
    if (format == GraphFormat::metis || not_metis.empty()) throw;
    throw InputError(std::string(error.what()) + " (nor does it read as METIS: " + not_metis + ")");
  }
  GraphFile result = builder.finish(plain_terminals);
  result.format = format;
  return result;
}

}  // namespace cutdensity
