// Tables with an edge in each row.

#include <fmt/format.h>

#include "base/text/text.hpp"
#include "tools/graphs/column_names.hpp"
#include "tools/graphs/table_layout.hpp"

namespace cutdensity {
namespace {

/// The keys and values of a Python dict as networkx prints it. A nested value is skipped.
std::vector<std::pair<std::string, std::string>> attributes_in(std::string_view dict) {
  std::vector<std::pair<std::string, std::string>> attributes(1);
  char quote = 0;
  int depth = 0;
  bool in_value = false;
  for (const char c : dict.substr(1, dict.size() - 2)) {
    if (quote != 0 ? c == quote : c == '\'' || c == '"') {
      quote = quote != 0 ? '\0' : c;
      continue;
    }
    if (quote == 0) depth += c == '(' || c == '[' || c == '{' ? 1 : (c == ')' || c == ']' || c == '}' ? -1 : 0);
    if (quote == 0 && depth == 0 && (c == ',' || c == ':')) {
      in_value = c == ':';
      if (!in_value) attributes.emplace_back();
    } else if (quote != 0 || c != ' ') {
      (in_value ? attributes.back().second : attributes.back().first) += c;
    }
  }
  for (auto& [key, value] : attributes) {
    if (value.starts_with("np.") && value.ends_with(')')) value.erase(0, value.find('('));  // np.float64(2.5)
  }
  std::erase_if(attributes, [](const auto& attribute) { return attribute.first.empty(); });
  return attributes;
}

class EdgeListReader {
 public:
  EdgeListReader(GraphBuilder& builder, const std::vector<std::string>& terminals)
      : builder_(builder),
        start_(builder.text(), builder.file(), builder.options.separator),
        terminals_(terminals),
        layout_(find_layout(builder, start_, terminals)) {}

  void read() {
    TableReader reader = start_;
    std::size_t comments = 0;
    while (std::optional<TableRow> row = reader.next_as_written()) {
      const std::size_t written = row->fields.size();
      layout_.fit(*row, reader.separator());
      if (row->fields.size() < written && !row->is_marked) builder_.note("Runs of tabs were taken as one separator.");
      const bool is_heading = row->line <= layout_.last_heading_line;
      if (row->is_marked && (is_heading || is_comment(*row))) {
        if (++comments % 1024 == 0) builder_.control.throw_if_stopped();
      } else if (!is_heading) {
        add_edge(*row);
      }
    }
    if (builder_.edge_count() == 0) builder_.fail(1, "the file has no edges");
    if (comments > 0) builder_.note(fmt::format("Lines skipped as comments: {}.", comments));
    if (unweighted_ < builder_.edge_count() && unweighted_ > 0)
      builder_.note(fmt::format("Edges that have no weight were given the weight 1: {}.", unweighted_));
    if (unweighted_ < builder_.edge_count()) return;
    builder_.columns[2].clear();
    if (other_weight_) {
      builder_.fail(other_weight_->line,
                    "the attribute " + in_quotes(other_weight_->fields[0]) +
                        " may be the weight; give --columns 1,2,NAME, or --columns 1,2 for weights of 1");
    }
  }

 private:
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
    if (!row.fields[2].starts_with('{') || !row.fields[2].ends_with('}'))
      builder_.fail(row.line, "expected attributes in {...}");
    std::optional<std::string> weight;
    for (const auto& [key, value] : attributes_in(row.fields[2])) {
      if (key == layout_.attribute) {
        weight = value;
        continue;
      }
      builder_.note("The attribute " + in_quotes(key) + " was ignored.");
      if (is_number(value) && role_of(key) != ColumnRole::other) other_weight_ = {row.line, {key}};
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
