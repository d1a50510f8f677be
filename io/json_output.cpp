#include "io/json_output.hpp"

namespace cutdensity {
namespace {

bool is_flat(const Json& value) {
  return !value.is_structured() ||
         std::none_of(value.begin(), value.end(), [](const Json& entry) { return entry.is_structured(); });
}

/// A value with no indent stays on one line.
void lay_out(const Json& value, std::optional<std::string> indent, std::string& text) {
  if (value.is_binary()) {  // From json_number.
    text.append(value.get_binary().begin(), value.get_binary().end());
    return;
  }
  if (!value.is_structured() || value.empty()) {
    text += value.dump(-1, ' ', true, Json::error_handler_t::replace);
    return;
  }
  const bool is_piece = value.is_object() && value.contains("polynomial");
  if (indent && !indent->empty() && (is_piece || (is_flat(value) && json_text(value, /*as_file=*/false).size() < 100)))
    indent.reset();
  const std::optional<std::string> deeper = indent ? std::optional(*indent + "  ") : std::nullopt;
  char separator = value.is_object() ? '{' : '[';
  for (auto entry = value.begin(); entry != value.end(); ++entry, separator = ',') {
    text += separator;
    if (deeper) text.append("\n").append(*deeper);
    if (value.is_object()) text.append(json_text(entry.key(), /*as_file=*/false)).append(deeper ? ": " : ":");
    lay_out(*entry, deeper, text);
  }
  if (indent) text.append("\n").append(*indent);
  text += value.is_object() ? '}' : ']';
}

}  // namespace

std::string json_text(const Json& value, bool as_file) {
  std::string text;
  lay_out(value, as_file ? std::optional<std::string>("") : std::nullopt, text);
  return as_file ? text + "\n" : text;
}

Exact to_digits(const Exact& x, int digits, Rounding rounding) {
  if (x.is_zero()) return x;
  Exact scale = power_of_ten(digits);
  while (abs(x) * scale < power_of_ten(digits)) scale *= 1'000'000'000;
  while (abs(x) * scale >= power_of_ten(digits)) scale /= 10;
  return x.round(scale, rounding);
}

Json json_number(const Exact& x, Rounding rounding) {
  const std::string text = (x.text().find('/') == std::string::npos ? x : to_digits(x, 15, rounding)).text();
  return Json::binary(std::vector<std::uint8_t>(text.begin(), text.end()));
}

Json json_of(const std::vector<Exact>& numbers) {
  Json list = Json::array();
  for (const Exact& number : numbers) list.push_back(number.text());
  return list;
}

}  // namespace cutdensity
