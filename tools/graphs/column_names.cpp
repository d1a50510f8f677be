#include "tools/graphs/column_names.hpp"

#include <algorithm>
#include <sstream>

#include "base/text/text.hpp"

namespace cutdensity {

ColumnRole role_of(std::string_view heading) {
  std::string spaced = keyword_of(heading.substr(0, heading.find_first_of("([")));
  std::replace_if(
      spaced.begin(), spaced.end(), [](char c) { return std::string_view("-.:#%/").find(c) != std::string_view::npos; },
      ' ');
  std::vector<std::string> words;
  std::istringstream stream(spaced);
  std::string whole;
  for (std::string word; stream >> word; whole += word) words.push_back(word);
  using Names = std::initializer_list<std::string_view>;
  const auto is_among = [](std::string_view word, Names names) {
    return std::find(names.begin(), names.end(), word) != names.end();
  };
  const auto mentions = [&](Names names) {
    return std::any_of(words.begin(), words.end(), [&](const std::string& word) { return is_among(word, names); });
  };
  if (whole.empty() || whole.starts_with("unnamed") || is_among(whole, {"index", "idx", "rowid", "edgeid", "eid"}))
    return ColumnRole::index;
  if (whole == "id") return ColumnRole::id;
  if (whole.find("weight") != std::string::npos || is_among(whole, {"w", "wt"})) return ColumnRole::weight;

  std::string_view stem = whole;
  for (const std::string_view ending : {"id", "name", "node", "vertex"}) {
    if (stem.size() > ending.size() && stem.ends_with(ending)) stem.remove_suffix(ending.size());
  }
  if (is_among(stem,
               {"u", "source", "src", "from", "start", "tail", "origin", "node1", "vertex1", "v1", "nodea", "id1"}))
    return ColumnRole::from;
  if (is_among(stem, {"v", "target", "dst", "dest", "to", "end", "head", "destination", "node2", "vertex2", "v2",
                      "nodeb", "id2"}))
    return ColumnRole::to;
  if (mentions({"cost", "capacity", "cap", "value", "length", "distance"})) return ColumnRole::measure;
  if (whole.find("stamp") != std::string::npos ||
      mentions({"date", "datetime", "year", "month", "ts", "created", "type", "label", "class", "kind", "category",
                "layer", "group", "color", "colour", "sign", "directed"}))
    return ColumnRole::trait;
  if (whole.ends_with("id") || mentions({"key", "name"})) return ColumnRole::name;
  return ColumnRole::unknown;
}

}  // namespace cutdensity
