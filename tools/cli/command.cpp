#include "cli/command.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "core/errors.hpp"
#include "core/text.hpp"

namespace farsim {
namespace {

std::optional<double> number_in(const std::string& text, double low, double high) {
  const std::optional<double> number = to_number<double>(text);
  return number && *number >= low && *number <= high ? number : std::nullopt;
}

}  // namespace

std::optional<std::string> Arguments::text(const std::string& name) const {
  return has(name) ? std::optional(options.at(name).back()) : std::nullopt;
}

std::vector<std::string> Arguments::all(const std::string& name) const {
  return has(name) ? options.at(name) : std::vector<std::string>{};
}

std::optional<double> Arguments::number(const std::string& name, double low, double high) const {
  if (!has(name)) return std::nullopt;
  if (const std::optional<double> value = number_in(*text(name), low, high)) return value;
  throw InputError(fmt::format("--{} must be a number from {} to {}, not \"{}\"", name, low, high, *text(name)));
}

std::optional<std::int64_t> Arguments::integer(const std::string& name, std::int64_t low, std::int64_t high) const {
  if (!has(name)) return std::nullopt;
  constexpr double kExactUpTo = 0x1p53;
  const auto value = number_in(*text(name), static_cast<double>(low), std::min(static_cast<double>(high), kExactUpTo));
  if (value && *value == std::floor(*value)) return static_cast<std::int64_t>(*value);
  throw InputError(fmt::format("--{} must be an integer from {} to {}, not \"{}\"", name, low, high, *text(name)));
}

std::size_t Arguments::choice(const std::string& name, const std::vector<std::string>& choices) const {
  const std::string word = lower_case(text(name).value_or(choices.front()));
  const auto found = std::find(choices.begin(), choices.end(), word);
  if (found != choices.end()) return found - choices.begin();
  throw InputError(fmt::format("--{} must be one of {}, not \"{}\"", name, fmt::join(choices, ", "), *text(name)));
}

}  // namespace farsim
