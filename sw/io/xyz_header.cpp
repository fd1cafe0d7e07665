#include "io/xyz_header.hpp"

#include "io/fields.hpp"

namespace farsim::io {
namespace {

char take_char(std::string_view& text) {
  const char c = text.front();
  text.remove_prefix(1);
  return c;
}

std::string take_quoted(std::string_view& text) {
  const char quote = take_char(text);
  std::string word;
  while (!text.empty()) {
    const char c = take_char(text);
    if (c == quote) break;
    word += c == '\\' && !text.empty() ? take_char(text) : c;
  }
  return word;
}

std::string take_array(std::string_view& text) {
  std::string items;
  int depth = 0;
  do {
    const char c = take_char(text);
    depth += contains("[{", {&c, 1}) ? 1 : contains("]}", {&c, 1}) ? -1 : 0;
    items += c;
  } while (depth > 0 && !text.empty());
  return items;
}

std::string take_word(std::string_view& text, std::string_view stops) {
  if (text.starts_with('"') || text.starts_with('\'')) return take_quoted(text);
  if (text.starts_with('[') || text.starts_with('{')) return take_array(text);
  std::string word(text.substr(0, text.find_first_of(stops)));
  text.remove_prefix(word.size());
  return word;
}

}  // namespace

std::map<std::string, std::string> xyz_header(std::string_view line) {
  std::map<std::string, std::string> pairs;
  for (line = trimmed(line); !line.empty(); line = trimmed(line)) {
    const std::string key = lower_case(take_word(line, " \t="));
    line = trimmed(line);
    if (!line.starts_with('=')) continue;
    line = trimmed(line.substr(1));
    pairs[key] = take_word(line, " \t");
  }
  return pairs;
}

}  // namespace farsim::io
