#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>

#include "config/parameter.hpp"
#include "core/errors.hpp"
#include "core/text.hpp"

namespace farsim {
namespace {

using Reals = std::vector<double>;

/// Parses "8x8x8", "8×8×8", "8, 8, 8" or "8 8 8".
std::optional<Reals> split_numbers(std::string_view text) {
  const auto skip = [&](std::string_view mark) {
    const bool found = text.starts_with(mark);
    if (found) text.remove_prefix(mark.size());
    return found;
  };
  Reals numbers;
  while (true) {
    const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), numbers.emplace_back());
    if (error != std::errc{}) return std::nullopt;
    text.remove_prefix(stop - text.data());
    if (text.empty()) return numbers;
    const bool spaced = skip(" ");
    if (!(skip("x") || skip("X") || skip("×") || skip(",") || spaced)) return std::nullopt;
    skip(" ");
  }
}

std::optional<Reals> numbers_in(const Value& value, bool list) {
  if (!list) {
    if (const auto* integer = std::get_if<std::int64_t>(&value)) return Reals{static_cast<double>(*integer)};
    if (const auto* real = std::get_if<double>(&value)) return Reals{*real};
    return std::nullopt;
  }
  if (const auto* reals = std::get_if<Reals>(&value)) return *reals;
  if (const auto* text = std::get_if<std::string>(&value)) return split_numbers(*text);
  const auto* integers = std::get_if<std::vector<std::int64_t>>(&value);
  if (integers == nullptr) return std::nullopt;
  Reals numbers;
  for (const std::int64_t item : *integers) numbers.push_back(static_cast<double>(item));
  return numbers;
}

std::optional<Value> as_numbers(const Parameter& parameter, const Value& value) {
  const bool list = parameter.type == ValueType::integer_list || parameter.type == ValueType::real_list;
  const bool whole = parameter.type == ValueType::integer || parameter.type == ValueType::integer_list;
  const std::optional<Reals> numbers = numbers_in(value, list);
  if (!numbers || numbers->empty()) return std::nullopt;
  const auto& lengths = parameter.lengths;
  if (!lengths.empty() && std::count(lengths.begin(), lengths.end(), numbers->size()) == 0) return std::nullopt;
  std::vector<std::int64_t> integers;
  for (const double number : *numbers) {
    if (!(number >= parameter.range.low && number <= parameter.range.high)) return std::nullopt;
    if (whole && number != std::floor(number)) return std::nullopt;
    if (whole) integers.push_back(static_cast<std::int64_t>(number));
  }
  if (whole) return list ? Value{integers} : Value{integers[0]};
  return list ? Value{*numbers} : Value{numbers->front()};
}

std::optional<Value> converted(const Parameter& parameter, const Value& value) {
  const auto* text = std::get_if<std::string>(&value);
  const std::string word = text ? lower_case(*text) : "";
  if (std::count(parameter.choices.begin(), parameter.choices.end(), word) > 0) return word;
  if (parameter.optional && (word == "auto" || std::holds_alternative<std::monostate>(value))) return Value{};
  switch (parameter.type) {
    case ValueType::flag:
      return std::holds_alternative<bool>(value) ? std::optional(value) : std::nullopt;
    case ValueType::choice:
      return std::nullopt;
    case ValueType::text:
    case ValueType::path:
      return word.empty() ? std::nullopt : std::optional(value);
    case ValueType::integer:
    case ValueType::real:
    case ValueType::integer_list:
    case ValueType::real_list:
      break;
  }
  return parameter.takes_none && word == "none" ? Value{} : as_numbers(parameter, value);
}

}  // namespace

std::string valid_values(const Parameter& parameter) {
  const std::string range = fmt::format("from {} to {}", parameter.range.low, parameter.range.high);
  const std::string count = parameter.lengths.empty() ? "" : fmt::format("{} ", fmt::join(parameter.lengths, " or "));
  switch (parameter.type) {
    case ValueType::flag:
      return "true or false";
    case ValueType::integer:
      return "an integer " + range;
    case ValueType::real:
      return "a number " + range + (parameter.takes_none ? ", or none" : "");
    case ValueType::choice:
      return fmt::format("one of {}", fmt::join(parameter.choices, ", "));
    case ValueType::text:
      return "a string";
    case ValueType::path:
      return parameter.choices.empty() ? "a path" : fmt::format("{}, or a path", fmt::join(parameter.choices, ", "));
    case ValueType::integer_list:
      return fmt::format("a list of {}integers {}", count, range);
    case ValueType::real_list:
      return fmt::format("a list of {}numbers {}{}", count, range,
                         parameter.choices.empty() ? "" : ", or " + parameter.choices.front());
  }
  return {};
}

Value checked_value(const Parameter& parameter, const Value& value) {
  if (std::optional<Value> result = converted(parameter, value)) return *result;
  throw InputError(fmt::format("{} must be {}, not {}", parameter.key, valid_values(parameter), to_toml(value)));
}

}  // namespace farsim
