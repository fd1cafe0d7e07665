#pragma once

// Text helpers for configs, files and options. None depends on the locale.

#include <charconv>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace farsim {

constexpr bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v'; }

std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);

/// Keeps empty items, so that the caller can refuse them: "a," has two.
std::vector<std::string> split_at_commas(std::string_view list);

/// Joins items as "a, b and c", if the conjunction is "and".
std::string listed(const std::vector<std::string>& items, std::string_view conjunction);

/// Empty unless the whole text is one number, with no blanks and no plus sign.
template <class Number>
std::optional<Number> to_number(std::string_view text) {
  Number value{};
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || stop != text.data() + text.size()) return std::nullopt;
  return value;
}

}  // namespace farsim
