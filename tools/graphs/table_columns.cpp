// Chooses the columns of a table that hold the two ends of an edge, and its weight.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>
#include <span>

#include "base/text/text.hpp"
#include "tools/graphs/table_layout.hpp"

namespace cutdensity {
namespace {

class ColumnChooser {
 public:
  ColumnChooser(GraphBuilder& builder, const TableSample& sample, TableLayout& layout)
      : builder_(builder), sample_(sample), layout_(layout) {}

  void run() {
    if (!options_.columns.empty()) {
      take_given_columns();
    } else if (!headings_.empty()) {
      choose_ends();
      choose_weight();
    } else {
      take_plain_columns();
    }
    builder_.columns = {label(layout_.from), label(layout_.to),
                        layout_.attribute ? "attribute " + in_quotes(*layout_.attribute) : label(layout_.weight)};
  }

 private:
  [[nodiscard]] std::string label(std::size_t column) const {
    if (column == TableLayout::kNone) return "";
    const bool is_named = column < headings_.size() && !headings_[column].empty();
    return fmt::format("column {}{}", column + 1, is_named ? " " + in_quotes(headings_[column]) : "");
  }

  [[nodiscard]] bool has_attributes() const {
    return headings_.empty() && sample_.all_cells(2, 0, [](const std::string& cell) { return cell.starts_with('{'); });
  }

  void take_given_columns() {
    const Fields& given = options_.columns;
    const auto fail = [&](const std::string& cause) { throw InputError(builder_.file() + ": --columns: " + cause); };
    if (given.size() < 2 || given.size() > 3) fail("expected FROM,TO or FROM,TO,WEIGHT");
    if (given.size() == 3 && has_attributes()) layout_.attribute = given[2];
    std::vector<std::size_t> places;
    for (const std::string& name : std::span(given).first(layout_.attribute ? 2 : given.size())) {
      const auto is_it = [&name](const std::string& heading) { return keyword_of(heading) == keyword_of(name); };
      const auto matches = std::count_if(headings_.begin(), headings_.end(), is_it);
      if (!name.empty() && name.size() < 5 && name.find_first_not_of("0123456789") == std::string::npos &&
          name[0] != '0') {
        places.push_back(std::stoul(name) - 1);
      } else if (matches == 1) {
        places.push_back(
            static_cast<std::size_t>(std::find_if(headings_.begin(), headings_.end(), is_it) - headings_.begin()));
      } else {
        fail(fmt::format("{} column is named {}{}", matches == 0 ? "no" : "more than one", in_quotes(name),
                         headings_.empty()
                             ? "; no header was found, so give numbers from 1, or --header yes"
                             : printable(fmt::format("; the header has {}", fmt::join(headings_, ", ")))));
      }
    }
    if (std::set(places.begin(), places.end()).size() < places.size()) fail("a column is given twice");
    layout_.from = places[0];
    layout_.to = places[1];
    layout_.needs_weight = places.size() == 3;
    if (layout_.needs_weight) layout_.weight = places[2];
    if (headings_.empty()) layout_.width = SIZE_MAX;
  }

  void take_plain_columns() {
    if (has_attributes()) {
      layout_.attribute = "weight";
      return;
    }
    layout_.weight = 2;
    refuse_times(2);
  }

  void refuse_times(std::size_t column) const {
    const auto is_time = [](const std::string& cell) {  // In seconds or milliseconds, from 2001 to 2033.
      const std::size_t digits = std::min(cell.find_first_not_of("0123456789"), cell.size());
      return (digits == 10 || digits == 13) && cell[0] == '1';
    };
    const auto is_round = [](const std::string& cell) { return cell.compare(1, 8, "00000000") == 0; };
    if (sample_.all_cells(column, 0, is_time) && !sample_.all_cells(column, 0, is_round))
      builder_.fail(sample_.rows[0].line, label(column) + " may hold weights or Unix times" + kGiveColumns);
  }

  [[noreturn]] void fail_to_choose(const char* what, const std::vector<std::size_t>& columns) const {
    Fields labels;
    for (const std::size_t column : columns) labels.push_back(label(column));
    builder_.fail(layout_.last_heading_line,
                  fmt::format("{} may be in {}{}", what, fmt::join(labels, " or "), kGiveColumns));
  }

  /// In a table of two columns, "w" is a vertex rather than a weight.
  [[nodiscard]] bool may_be_an_end(std::size_t column) const {
    const ColumnRole role = role_of(headings_[column]);
    if (headings_.size() == 2 && keyword_of(headings_[column]) == "w") return headings_[1 - column].size() == 1;
    return role != ColumnRole::index && role != ColumnRole::weight && role != ColumnRole::measure;
  }

  void choose_ends() {
    const std::vector<std::size_t> from = columns_with(headings_, ColumnRole::from);
    const std::vector<std::size_t> to = columns_with(headings_, ColumnRole::to);
    if (from.size() == 1 && to.size() == 1) {
      layout_.from = from[0];
      layout_.to = to[0];
      return;
    }
    std::vector<std::size_t> open;
    for (std::size_t i = 0; i < headings_.size(); ++i) {
      if (may_be_an_end(i)) open.push_back(i);
    }
    const bool third_is_apart = open.size() == 3 && role_of(headings_[open[0]]) != ColumnRole::id &&
                                from.size() + to.size() < 2 && open[2] + 1 == headings_.size() &&
                                role_of(headings_[open[2]]) != ColumnRole::to;
    // Two columns of one kind, as label_a and label_b, may well be the ends. A lone time or type is none.
    const auto is_trait = [&](std::size_t i) { return role_of(headings_[open[i]]) == ColumnRole::trait; };
    if (open.size() < 2 || is_trait(0) != is_trait(1))
      builder_.fail(layout_.last_heading_line, std::string("the header names no two ends") + kGiveColumns);
    if (open.size() > 2 && !third_is_apart) fail_to_choose("the two ends", open);
    layout_.from = open[0];
    layout_.to = open[1];
    builder_.note(
        fmt::format("The ends were taken from {} and {}; --columns chooses others.", label(open[0]), label(open[1])));
  }

  void choose_weight() {
    for (const ColumnRole role : {ColumnRole::weight, ColumnRole::measure, ColumnRole::unknown}) {
      std::vector<std::size_t> found = columns_with(headings_, role);
      std::erase_if(found, [&](std::size_t i) {
        const auto is_text = [](const std::string& cell) { return !is_meant_as_number(cell); };
        return i == layout_.from || i == layout_.to || (role != ColumnRole::weight && sample_.all_cells(i, 0, is_text));
      });
      if (found.empty()) continue;
      // A time may be a duration or a moment.
      if (found.size() > 1 || keyword_of(headings_[found[0]]) == "time") fail_to_choose("the weight", found);
      if (role == ColumnRole::unknown) refuse_times(found[0]);
      layout_.weight = found[0];
      layout_.needs_weight = true;
      if (role != ColumnRole::weight)
        builder_.note(
            fmt::format("The weight was taken from {}; --columns chooses another, or none.", label(found[0])));
      break;
    }
    Fields unused;
    for (std::size_t i = 0; i < headings_.size(); ++i) {
      if (i != layout_.from && i != layout_.to && i != layout_.weight) unused.push_back(label(i));
    }
    if (!unused.empty())
      builder_.note(
          fmt::format("Ignored: {}.{}", fmt::join(unused, ", "), layout_.needs_weight ? "" : " Each edge weighs 1."));
  }

  GraphBuilder& builder_;
  const GraphOptions& options_ = builder_.options;
  const TableSample& sample_;
  const Fields& headings_ = sample_.headings;
  TableLayout& layout_;
};

}  // namespace

void choose_columns(GraphBuilder& builder, const TableSample& sample, TableLayout& layout) {
  ColumnChooser(builder, sample, layout).run();
}

}  // namespace cutdensity
