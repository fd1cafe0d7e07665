#include "synthesis/liberty.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "core/errors.hpp"
#include "core/text.hpp"

namespace farsim {
namespace {

constexpr int kDeepest = 100;

class Parser {
 public:
  Parser(std::string_view text, const std::string& file_name) : text_(text), file_name_(file_name) {}

  /// Up to the closing brace, or at depth 0 to the end of the file.
  void read_statements(LibertyGroup& group, int depth) {
    if (depth > kDeepest) fail("groups nest too deeply");
    while (depth == 0 ? skip_blanks() : !take('}')) {
      const std::string key = word();
      if (take(':')) {
        group.attributes[key] = word();
        // A value may be an expression, and its line may lack the semicolon.
        place_ = std::min(text_.find_first_of(";}\n", place_), text_.size());
      } else if (take('(')) {
        std::string arguments;
        for (; !take(')'); take(',') || take(':')) arguments += (arguments.empty() ? "" : " ") + word();
        if (take('{')) {
          group.groups.push_back({key, arguments, {}, {}});
          read_statements(group.groups.back(), depth + 1);
        } else {
          group.attributes[key] = arguments;
        }
      } else {
        fail("a colon or a bracket must follow a name");
      }
      take(';');
    }
  }

 private:
  /// Comments too. False at the end of the file.
  bool skip_blanks() {
    while ((place_ = text_.find_first_not_of(" \t\r\n\\", place_)) < text_.size()) {
      const std::string_view start = text_.substr(place_, 2);
      if (start != "/*" && start != "//") return true;
      const std::string_view end = start == "/*" ? "*/" : "\n";
      place_ = std::min(text_.find(end, place_ + 2), text_.size()) + end.size();
    }
    place_ = text_.size();
    return false;
  }

  bool take(char mark) {
    if (!skip_blanks() || text_[place_] != mark) return false;
    ++place_;
    return true;
  }

  std::string word() {
    const bool quoted = take('"');
    const std::size_t start = place_;
    const std::size_t end = text_.find_first_of(quoted ? "\"" : " \t\r\n\\(){}:;,", start);
    if (end == std::string_view::npos) fail("the file ends too early");
    if (end == start && !quoted) fail("a name or a value is missing");
    place_ = end + (quoted ? 1 : 0);
    return std::string(text_.substr(start, end - start));
  }

  [[noreturn]] void fail(const char* cause) const {
    throw InputError(fmt::format("{}:{}: this is not Liberty text: {}", file_name_,
                                 1 + std::count(text_.begin(), text_.begin() + place_, '\n'), cause));
  }

  std::string_view text_;
  const std::string& file_name_;
  std::size_t place_ = 0;
};

/// Evaluates a function for all values of its inputs at once. Liberty binds "not" first, then "xor", "and", "or".
struct Function {
  unsigned any_of(int depth) {
    unsigned value = all_of(depth);
    while (take("+|")) value |= all_of(depth);
    return value;
  }

  unsigned all_of(int depth) {
    unsigned value = odd_of(depth);
    // Two terms side by side are also "and".
    while (known && (take("*&") || (!rest.empty() && rest.find_first_of("+|)") != 0))) value &= odd_of(depth);
    return value;
  }

  unsigned odd_of(int depth) {
    unsigned value = term(depth);
    while (take("^")) value ^= term(depth);
    return value;
  }

  unsigned term(int depth) {
    known = known && depth < kDeepest;
    if (!known) return 0;
    if (take("!")) return ~term(depth + 1);
    unsigned value = 0;
    if (take("(")) {
      value = any_of(depth + 1);
      known = take(")") && known;
    } else {
      const std::string_view name = rest.substr(0, rest.find_first_of(" ()!'^*&+|"));
      rest.remove_prefix(name.size());
      const auto input = std::ranges::find(inputs, name);
      known = input != inputs.end();
      if (known) value = kColumns.at(input - inputs.begin());
    }
    while (take("'")) value = ~value;
    return value;
  }

  bool take(std::string_view marks) {
    while (rest.starts_with(' ')) rest.remove_prefix(1);
    if (rest.find_first_of(marks) != 0) return false;
    rest.remove_prefix(1);
    return true;
  }

  static constexpr std::array<unsigned, 5> kColumns{0xAAAAAAAA, 0xCCCCCCCC, 0xF0F0F0F0, 0xFF00FF00, 0xFFFF0000};

  std::string_view rest;
  const std::vector<std::string>& inputs;
  bool known = true;
};

}  // namespace

std::string LibertyGroup::attribute(const std::string& key) const {
  const auto found = attributes.find(key);
  return found == attributes.end() ? "" : found->second;
}

LibertyGroup parse_liberty(std::string_view text, const std::string& file_name) {
  LibertyGroup file;
  Parser(text, file_name).read_statements(file, 0);
  if (file.groups.size() != 1 || file.groups[0].kind != "library")
    throw InputError(file_name + " must hold one Liberty group, `library (NAME) { ... }`");
  return std::move(file.groups[0]);
}

std::optional<unsigned> truth_table(std::string_view function, const std::vector<std::string>& inputs) {
  if (inputs.size() > Function::kColumns.size()) return std::nullopt;
  Function reader{function, inputs};
  const unsigned table = reader.any_of(0) & ~0U >> (32 - (1U << inputs.size()));
  return reader.known && reader.rest.empty() ? std::optional(table) : std::nullopt;
}

double pin_femtofarads(const LibertyGroup& library, const LibertyGroup& pin) {
  const std::string unit = lower_case(library.attribute("capacitive_load_unit"));
  return std::strtod(pin.attribute("capacitance").c_str(), nullptr) * std::strtod(unit.c_str(), nullptr) *
         (unit.ends_with("pf") ? 1000 : 1);
}

}  // namespace farsim
