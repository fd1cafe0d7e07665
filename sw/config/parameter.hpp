#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "config/config.hpp"
#include "config/value.hpp"

namespace farsim {

enum class ValueType { flag, integer, real, choice, text, path, integer_list, real_list };

struct Range {
  double low = 0;
  double high = 0;
};

/// One config key. Parsing, checks, help and the resolved config all follow from the list of keys.
struct Parameter {
  std::string key;
  std::string default_text;  ///< TOML, or "auto" for a value that is derived or absent.
  std::string unit;
  std::string meaning;
  ValueType type = ValueType::integer;
  Range range;                       ///< Bounds a number, or each number in a list.
  std::vector<std::string> choices;  ///< In the order of the enum.
  std::vector<std::size_t> lengths;  ///< The lengths that a list may have; empty for any.
  bool optional = false;
  bool takes_none = false;  ///< The key is off when unset, so "none" may stand for "auto".
  /// Of a `machine.*` key: it says what the technology or the software gives, and is nothing that a designer can buy.
  bool is_technology = false;
  std::function<Value(const Config&)> get;
  std::function<void(Config&, const Value&)> set;  ///< Takes a value that has passed checked_value().
};

/// The value in the parameter's own type: 9 becomes 9.0, "FFT" becomes "fft", and "8x8x8" a list.
/// Throws InputError, with the valid values, if it does not fit.
Value checked_value(const Parameter& parameter, const Value& value);

/// For messages and help: "an integer from 1 to 64".
std::string valid_values(const Parameter& parameter);

}  // namespace farsim
