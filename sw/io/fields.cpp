#include "io/fields.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace farsim::io {
namespace {

constexpr auto kNowhere = std::string_view::npos;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

template <class Visit>
void for_each_word(std::string_view line, Visit visit) {
  std::size_t end = 0;
  while (true) {
    std::size_t start = end;
    while (start < line.size() && is_blank(line[start])) ++start;
    if (start == line.size()) return;
    for (end = start; end < line.size() && !is_blank(line[end]);) ++end;
    visit(line.substr(start, end - start));
  }
}

template <class Number>
std::optional<Number> parse_whole_field(std::string_view field) {
  if (field.starts_with('+') && !field.starts_with("+-")) field.remove_prefix(1);
  return to_number<Number>(field);
}

/// Where the first of several touching numbers ends. Without a sign between them, each has the decimals of the last.
std::size_t end_of_first_number(std::string_view word) {
  const std::size_t point = word.find('.');
  if (point == kNowhere) return word.size();
  std::size_t end = point + 1;
  while (end < word.size() && is_digit(word[end])) ++end;
  if (end == word.size() || (word[end] != '-' && word[end] != '.')) return word.size();
  if (word[end] == '-') return end;
  const std::string_view run = word.substr(0, word.find('-', end));
  const std::size_t shared_decimals = run.size() - run.rfind('.') - 1;
  return point + 1 + shared_decimals < end ? point + 1 + shared_decimals : word.size();
}

}  // namespace

bool contains(std::string_view text, std::string_view part) { return text.find(part) != kNowhere; }

std::string_view before(std::string_view text, char mark) { return text.substr(0, text.find(mark)); }

std::string_view after(std::string_view text, char mark) {
  const std::size_t place = text.find(mark);
  return text.substr(place == kNowhere ? text.size() : place + 1);
}

std::string_view take_line(std::string_view& text) {
  const auto ends_line = [](char c) { return c == '\n' || c == '\r'; };
  const std::string_view line(text.begin(), std::find_if(text.begin(), text.end(), ends_line));
  text.remove_prefix(line.size());
  text.remove_prefix(std::min<std::size_t>(text.starts_with("\r\n") ? 2 : 1, text.size()));
  return line;
}

Fields split(std::string_view line) {
  Fields fields;
  split(line, fields);
  return fields;
}

void split(std::string_view line, Fields& fields) {
  fields.clear();
  for_each_word(line, [&](std::string_view word) { fields.push_back(word); });
}

bool is_among(std::string_view word, std::string_view list) {
  bool found = false;
  for_each_word(list, [&](std::string_view item) { found = found || item == word; });
  return found;
}

void split_touching(std::string_view line, Fields& fields) {
  constexpr std::size_t kLongestRun = 256;
  fields.clear();
  for_each_word(line, [&](std::string_view word) {
    while (!word.empty()) {
      fields.push_back(word.substr(0, word.size() > kLongestRun ? word.size() : end_of_first_number(word)));
      word.remove_prefix(fields.back().size());
    }
  });
}

bool append_columns(std::string_view line, std::size_t start, std::size_t width, std::size_t count, Fields& fields) {
  if (line.size() < start + width * count || contains(line, "\t")) return false;
  for (std::size_t i = 0; i < count; ++i) {
    const std::string_view column = line.substr(start + i * width, width);
    if (column.back() == ' ' || !to_real(trimmed(column))) {
      fields.resize(fields.size() - i);
      return false;
    }
    fields.push_back(trimmed(column));
  }
  return true;
}

void split_fortran_row(std::string_view line, std::size_t width, Fields& fields) {
  line = line.substr(0, line.find_last_not_of(' ') + 1);
  fields.clear();
  if (line.size() % width != 0 || !append_columns(line, 0, width, line.size() / width, fields))
    split_touching(line, fields);
}

std::string joined(const Fields& fields, std::size_t first) {
  std::string text;
  for (std::size_t i = first; i < fields.size(); ++i) text.append(i > first ? " " : "").append(fields[i]);
  return text;
}

std::optional<std::size_t> find_coordinates(const Fields& fields) {
  const auto x = std::find_if(fields.begin(), fields.end(), is_decimal);
  const auto is_like_x = [&](std::string_view field) { return is_decimal(field) && decimals(field) == decimals(*x); };
  if (fields.end() - x < 3 || !std::all_of(x + 1, x + 3, is_like_x)) return std::nullopt;
  return x - fields.begin();
}

std::optional<double> to_real(std::string_view field) {
  std::optional<double> value = parse_whole_field<double>(field);
  if (!value && field.find_first_of("dD") != kNowhere) {
    std::string text(field);
    text[field.find_first_of("dD")] = 'e';
    value = parse_whole_field<double>(text);
  }
  return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<std::int64_t> to_integer(std::string_view field) { return parse_whole_field<std::int64_t>(field); }

bool is_decimal(std::string_view field) { return contains(field, ".") && to_real(field); }

std::size_t decimals(std::string_view field) { return after(field, '.').size(); }

std::string quoted_text(std::string_view text) {
  constexpr std::size_t kShown = 80;
  std::string result = "\"";
  for (const char c : text.substr(0, kShown)) {
    result += c >= ' ' && c <= '~' ? std::string(1, c) : fmt::format("\\x{:02x}", static_cast<unsigned char>(c));
  }
  return result + (text.size() > kShown ? "...\"" : "\"");
}

}  // namespace farsim::io
