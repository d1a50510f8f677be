// Tables with an edge in each row.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <sstream>

#include "base/text/text.hpp"
#include "base/text/tokens.hpp"
#include "tools/graphs/column_names.hpp"
#include "tools/graphs/line_words.hpp"
#include "tools/graphs/table_layout.hpp"

namespace cutdensity {
namespace {

/// Takes Python's text for a key or a value, up to the next comma or colon outside strings and brackets. A string comes
/// without its quotes.
std::string take_literal(std::string_view& text) {
  std::size_t end = 0;
  for (int depth = 0; end < text.size() && (depth > 0 || (text[end] != ',' && text[end] != ':'));) {
    const char c = text[end];
    depth += c == '(' || c == '[' || c == '{' ? 1 : (c == ')' || c == ']' || c == '}' ? -1 : 0);
    end += std::max<std::size_t>(python_string_length(text.substr(end)), 1);
  }
  const std::string_view literal = trimmed(text.substr(0, end));
  text.remove_prefix(end);
  const bool is_string = !literal.empty() && python_string_length(literal) == literal.size();
  return std::string(is_string ? literal.substr(1, literal.size() - 2) : literal);
}

/// The keys and values of a Python dict as networkx prints it, or nothing if the text is none.
std::optional<std::map<std::string, std::string>> attributes_in(std::string_view dict) {
  if (!dict.starts_with('{') || bracketed_length(dict) != dict.size()) return std::nullopt;
  std::map<std::string, std::string> attributes;
  for (dict = dict.substr(1, dict.size() - 2); !trimmed(dict).empty(); dict.remove_prefix(dict.empty() ? 0 : 1)) {
    const std::string key = take_literal(dict);
    if (!dict.starts_with(':')) return std::nullopt;
    dict.remove_prefix(1);
    if (!attributes.emplace(key, take_literal(dict)).second || dict.starts_with(':')) return std::nullopt;
  }
  return attributes;
}

/// The count in a comment such as SNAP's "# Nodes: 4 Edges: 5".
std::optional<std::string> stated_edges(const TableRow& comment) {
  std::istringstream words(fmt::format("{}", fmt::join(comment.fields, " ")));
  std::array<std::string, 5> word;
  words >> word[0] >> word[1] >> word[2] >> word[3] >> word[4];
  const bool states = keyword_of(word[1]) == "nodes:" && keyword_of(word[3]) == "edges:" && is_decimal(word[4]);
  return states ? std::optional(word[4]) : std::nullopt;
}

class EdgeListReader {
 public:
  EdgeListReader(GraphBuilder& builder, const std::vector<std::string>& terminals)
      : builder_(builder), start_(builder.text(), builder.file(), builder.options.separator), terminals_(terminals) {
    TableSample sample(start_, builder.options);
    if (sample.rows.empty()) return;
    find_header(builder, start_, terminals, sample, layout_);
    choose_columns(builder, sample, layout_);
  }

  void read() {
    TableReader reader = start_;
    std::size_t comments = 0;
    Declared edges;
    while (std::optional<TableRow> row = reader.next_as_written()) {
      const std::size_t written = row->fields.size();
      layout_.fit(*row, reader.separator());
      if (row->fields.size() < written && !row->is_marked) builder_.note("Runs of tabs were taken as one separator.");
      const bool is_heading = row->line <= layout_.last_heading_line;
      if (row->is_marked && (is_heading || is_comment(*row))) {
        const std::optional<std::string> stated = builder_.edge_count() == 0 ? stated_edges(*row) : std::nullopt;
        if (stated) edges = {builder_.count(*stated, SIZE_MAX / 2, "edges", row->line), row->line};
        if (++comments % 1024 == 0) builder_.control.throw_if_stopped();
      } else if (!is_heading) {
        add_edge(*row);
      }
    }
    if (builder_.edge_count() == 0) builder_.fail(1, "the file has no edges");
    if (edges.line != 0) builder_.require_edge_count(edges.count, edges.line, "; --skip-lines leaves out that line");
    if (comments > 0) builder_.note(fmt::format("Lines skipped as comments: {}.", comments));
    if (unweighted_ < builder_.edge_count() && unweighted_ > 0)
      builder_.note(fmt::format("Edges that have no weight were given the weight 1: {}.", unweighted_));
    if (unweighted_ < builder_.edge_count()) return;
    builder_.columns[2].clear();
    if (other_weight_) fail_on_other_weight(*other_weight_);
  }

 private:
  [[noreturn]] void fail_on_other_weight(const TableRow& key) const {
    builder_.fail(key.line, "the attribute " + in_quotes(key.fields[0]) +
                                " may be the weight; give --columns 1,2,NAME, or --columns 1,2 for weights of 1");
  }

  [[nodiscard]] bool has_edge_shape(const TableRow& row) const {
    const std::vector<std::string>& fields = row.fields;
    if (fields.size() <= std::max(layout_.from, layout_.to) || fields.size() > layout_.width) return false;
    if (layout_.attribute) return fields.size() == 3 && fields[2].starts_with('{');
    return layout_.weight < fields.size() ? is_number(fields[layout_.weight]) : !layout_.needs_weight;
  }

  /// The vertices of the rows that are surely edges, and the terminals.
  const std::unordered_set<std::string>& known_names() {
    if (known_) return *known_;
    known_.emplace(terminals_.begin(), terminals_.end());
    TableReader reader = start_;
    while (std::optional<TableRow> row = reader.next_as_written()) {
      if (row->line % 1024 == 0) builder_.control.throw_if_stopped();
      layout_.fit(*row, reader.separator());
      if (row->is_marked || row->line <= layout_.last_heading_line ||
          row->fields.size() <= std::max(layout_.from, layout_.to))
        continue;
      known_->insert({row->fields[layout_.from], row->fields[layout_.to]});
    }
    return *known_;
  }

  /// A name may begin as a comment does.
  bool is_comment(const TableRow& row) {
    if (builder_.options.comments) return *builder_.options.comments;
    const std::string& first = row.fields[0];
    const std::size_t mark = first.find_first_not_of("#%/");
    if (mark == std::string::npos || !has_edge_shape(row)) return true;
    const std::unordered_set<std::string>& known = known_names();
    const std::string unmarked(trimmed(first.substr(mark)));
    const bool is_csv = start_.separator() != TableReader::kBlanks && start_.separator() != '\t';
    const bool is_old_edge = known.contains(unmarked) || (!is_csv && is_number(unmarked));
    if (known.contains(first) || (is_csv && first[mark] != ' ' && !is_old_edge)) {
      builder_.note("Lines that begin with a vertex's name such as #x were read as edges; --comments yes skips them.");
      return false;
    }
    if (is_old_edge && !is_csv) {
      builder_.note("Edges behind a comment's mark were skipped; --comments no reads them.");
      return true;
    }
    const std::string& other = row.fields[std::max(layout_.from, layout_.to)];
    if (known.contains(other) || other.starts_with(first[0]) ||
        (layout_.weight < row.fields.size() && builder_.edge_count() > 0))
      builder_.fail(row.line, "this line may be a comment or an edge; give --comments yes or --comments no");
    return true;
  }

  std::optional<std::string> weight_attribute(const TableRow& row) {
    if (row.fields.size() < 3) return std::nullopt;
    const std::optional<std::map<std::string, std::string>> attributes = attributes_in(row.fields[2]);
    if (!attributes) builder_.fail(row.line, "expected attributes as Python prints them: {'KEY': VALUE, ...}");
    std::optional<std::string> weight;
    for (const auto& [key, value] : *attributes) {
      if (key == layout_.attribute) {
        weight = value;
        continue;
      }
      if (role_of(key) == ColumnRole::weight && !attributes->contains(layout_.attribute.value()) &&
          builder_.options.columns.empty())
        fail_on_other_weight({row.line, {key}});
      builder_.note("The attribute " + in_quotes(key) + " was ignored.");
      if (is_number(value) && !is_plainly_no_weight(role_of(key))) other_weight_ = {row.line, {key}};
    }
    if (!weight && !builder_.options.columns.empty()) builder_.fail(row.line, "the weight is missing");
    return weight;
  }

  void add_edge(const TableRow& row) {
    const std::vector<std::string>& fields = row.fields;
    if (fields.size() <= std::max(layout_.from, layout_.to) || fields.size() > layout_.width) {
      builder_.fail(row.line, fmt::format("expected an edge, FROM TO [WEIGHT], but found {} {}", fields.size(),
                                          fields.size() == 1
                                              ? "field; --separator or --skip-lines may help"
                                              : "fields; quote a name with blanks, write no decimal comma, or give "
                                                "--columns or --skip-lines"));
    }
    std::optional<std::string> weight;
    if (layout_.attribute) weight = weight_attribute(row);
    if (layout_.weight < fields.size() && !fields[layout_.weight].empty()) weight = fields[layout_.weight];
    if (layout_.needs_weight && !weight) builder_.fail(row.line, "the weight is missing");
    if (weight && !layout_.needs_weight && !is_meant_as_number(*weight))
      builder_.fail(row.line, in_quotes(*weight) + " is no weight; --columns, --header or --skip-lines may help");
    unweighted_ += weight ? 0 : 1;
    const std::uint32_t from = builder_.named(fields[layout_.from], row.line);
    builder_.add_edge(from, builder_.named(fields[layout_.to], row.line),
                      builder_.weight(weight.value_or("1"), row.line), row.line);
  }

  GraphBuilder& builder_;
  const TableReader start_;
  const std::vector<std::string>& terminals_;
  TableLayout layout_;
  std::optional<std::unordered_set<std::string>> known_;
  std::size_t unweighted_ = 0;
  std::optional<TableRow> other_weight_;  ///< The key of an attribute that is a number.
};

}  // namespace

void read_edge_list(GraphBuilder& builder, const std::vector<std::string>& terminals) {
  EdgeListReader(builder, terminals).read();
}

}  // namespace cutdensity
