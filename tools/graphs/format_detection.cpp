#include "tools/graphs/format_detection.hpp"

#include <sstream>

#include "base/support/errors.hpp"
#include "base/text/text.hpp"
#include "tools/tables/table.hpp"

namespace cutdensity {
namespace {

/// The first words of a line, as keywords.
struct Opening {
  std::string line;
  std::array<std::string, 5> words;

  [[nodiscard]] bool is_comment() const { return line[0] == '#' || line[0] == '%' || line.starts_with("//"); }
};

/// The first lines that are not empty. Comments do not count toward `most`.
std::vector<Opening> openings(std::string_view text, std::size_t most) {
  std::vector<Opening> all;
  for (; !text.empty() && most > 0 && all.size() < 10'000;
       text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1)) {
    Opening opening = {std::string(trimmed(text.substr(0, text.find('\n'))).substr(0, 200)), {}};
    std::string spaced = opening.line;
    std::replace_if(
        spaced.begin(), spaced.end(), [](char c) { return c == ',' || c == ';'; }, ' ');
    std::istringstream stream(spaced);
    for (std::string& word : opening.words) {
      stream >> word;
      word = keyword_of(word);
    }
    if (opening.words[0].empty()) continue;
    most -= opening.is_comment() || opening.words[0] == "c" || opening.words[0].starts_with("c-") ? 0 : 1;
    all.push_back(std::move(opening));
  }
  return all;
}

[[noreturn]] void refuse_format(const std::string& file, const std::string& name, const std::string& advice) {
  throw InputError(file + ": this is " + name + ", which is not read; " + advice);
}

const char* foreign_format(std::string_view text, const std::vector<Opening>& lines) {
  const std::string start = keyword_of(text.substr(0, 2000));
  const auto has = [&start](const char* part) { return start.find(part) != std::string::npos; };
  const Opening& first = lines[0];
  const std::string& word = first.words[0];
  if (word.starts_with("<") && has("<graphml")) return "GraphML";
  if (word.starts_with("<") && has("<gexf")) return "GEXF";
  if (word.starts_with("<?xml") || word.starts_with("<!doctype")) return "XML";
  if (word.starts_with(">>graph6") || word.starts_with(">>sparse6")) return "graph6 or sparse6";
  if (word == "leda.graph") return "LEDA's format";
  if (word == "dimacs2") return "DIMACS2, a dialect of DIMACS";
  if (word == "dl" && first.words[1].starts_with("n")) return "UCINET's DL format";
  if (word.starts_with("nodedef>")) return "GDF";
  if (word.starts_with("name") && has("dimension") && has("edge-weight-type")) return "TSPLIB's format";
  if (first.line[0] == '{' || first.line.starts_with("[[") || first.line.starts_with("[{") || first.line == "[")
    return "JSON";
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const auto& words = lines[i].words;
    const std::string next = words[1].empty() && i + 1 < lines.size() ? lines[i + 1].words[0] : words[1];
    if (words[0].starts_with("graph[") || (words[0] == "graph" && next.starts_with("["))) return "GML";
    const bool names_graph = words[0].starts_with("graph") || words[0].starts_with("digraph") || words[0] == "strict";
    if (names_graph && (lines[i].line.find('{') != std::string::npos || next == "{") && (has("--") || has("->")) &&
        !has("{'") && !has("{}"))
      return "Graphviz's DOT";
    if (words[0] == "*vertices" || words[0] == "*network") return "Pajek's format";
  }
  return nullptr;
}

}  // namespace

void refuse_packed_formats(std::string_view bytes, const std::string& file) {
  constexpr std::array<std::pair<std::string_view, const char*>, 6> kMarks = {
      {{"PK\x03\x04", "a zip archive or a spreadsheet"},
       {"BZh91AY", "bzip2 data"},
       {"\xFD"
        "7zXZ",
        "xz data"},
       {"\x28\xB5\x2F\xFD", "Zstandard data"},
       {"PAR1\x15", "a Parquet table"},
       {"\xD0\xCF\x11\xE0", "an Excel workbook"}}};
  for (const auto& [mark, name] : kMarks) {
    if (bytes.starts_with(mark)) refuse_format(file, name, "unpack it or save it as CSV");
  }
  if (bytes.size() > 512 && bytes.substr(257, 5) == "ustar" && bytes[99] == '\0')
    refuse_format(file, "a tar archive", "unpack it");
}

void refuse_text_formats(std::string_view text, const std::string& file) {
  std::vector<Opening> lines = openings(text, 6);
  std::erase_if(lines, [](const Opening& line) { return line.is_comment(); });
  if (const char* name = lines.empty() ? nullptr : foreign_format(text, lines))
    refuse_format(file, name, "save it as an edge list, or give --format if it is something else");
}

// A mark counts below a title too. The reader then names the line that does not belong.
GraphFormat announced_format(std::string_view text) {
  for (const Opening& opening : openings(text, 8)) {
    const auto& words = opening.words;
    if (words[0] == "%%matrixmarket" || words[0] == "%matrixmarket") return GraphFormat::matrix_market;
    if (words[0] == "%" && (words[1] == "sym" || words[1] == "asym" || words[1] == "bip")) return GraphFormat::konect;
    if (words[0] == "33d32945" ||
        (words[0] == "section" && words[2].empty() && (words[1] == "graph" || words[1].starts_with("comment"))))
      return GraphFormat::stp;
    if (words[0] == "p" && !is_number(words[1]) && is_number(words[2]) && is_number(words[3]))
      return GraphFormat::dimacs;
  }
  return GraphFormat::automatic;
}

}  // namespace cutdensity
