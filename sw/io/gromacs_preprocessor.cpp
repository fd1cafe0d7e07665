#include "io/gromacs_preprocessor.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "core/limits.hpp"

namespace farsim::io {

bool GromacsPreprocessor::next() {
  while (next_active_line()) {
    line_.clear();
    append_replaced(trimmed(file().line()));
    join_continued_lines();
    line_.resize(before(line_, ';').size());
    if (!trimmed(line_).empty()) return true;
  }
  return false;
}

bool GromacsPreprocessor::next_active_line() {
  while (true) {
    if (!file().next()) {
      if (!conditions_.empty() && conditions_.back().depth == included_.size()) {
        file().fail("the file ends with an #ifdef open: it is truncated, or lacks an #endif");
      }
      if (included_.empty()) return false;
      included_.pop_back();
    } else if (trimmed(file().line()).starts_with('#')) {
      const std::string_view text = trimmed(before(after(file().line(), '#'), ';'));
      const std::string_view command = text.substr(0, text.find_first_of(" \t\"<"));
      obey(command, trimmed(text.substr(command.size())));
    } else if (active()) {
      return true;
    }
  }
}

bool GromacsPreprocessor::active() const {
  return conditions_.empty() || (conditions_.back().enclosed_by_active && conditions_.back().holds);
}

/// A backslash continues a comment too, and so hides the next line from grompp. That is seldom meant.
void GromacsPreprocessor::join_continued_lines() {
  constexpr std::size_t kMostWarnings = 10;
  while (line_.ends_with('\\')) {
    line_.back() = ' ';
    if (!next_active_line()) return;
    const std::string_view next = trimmed(file().line());
    const bool is_hidden = !trimmed(before(next, ';')).empty() && contains(line_, ";");
    const bool is_directive = next.starts_with('[');
    if (is_hidden && warnings_.size() < kMostWarnings) {
      warnings_.push_back(file().at_place(fmt::format(
          "the comment before this line ends in a backslash, so grompp skips the line, {}: remove the backslash",
          is_directive ? "but farsim reads it" : "and farsim does too")));
    }
    if (is_hidden && is_directive) return file().put_back();
    append_replaced(next);
  }
}

void GromacsPreprocessor::obey(std::string_view command, std::string_view argument) {
  const std::string_view name = argument.substr(0, argument.find_first_of(" \t"));
  if (command == "ifdef" || command == "ifndef" || command == "else" || command == "endif")
    return branch(command, name);
  if (command == "if" || command == "elif") file().fail("GROMACS has no #{}: use #ifdef or #ifndef", command);
  if (!active()) return;
  if (command == "include") {
    include(argument);
  } else if (command == "define") {
    definitions_[std::string(name)] = trimmed(argument.substr(name.size()));
  } else if (command == "undef") {
    definitions_.erase(std::string(name));
  } else if (command == "error") {
    file().fail("#error {}", quoted_text(argument));
  } else {
    file().fail("unknown preprocessor command {}; a comment starts with a semicolon", quoted_text(file().line()));
  }
}

void GromacsPreprocessor::branch(std::string_view command, std::string_view name) {
  if (command.starts_with("if")) {
    if (name.empty()) file().fail("#{} needs a name", command);
    conditions_.push_back({definitions_.contains(name) == (command == "ifdef"), false, active(), included_.size()});
    return;
  }
  if (conditions_.empty() || conditions_.back().depth != included_.size())
    file().fail("#{} without an #ifdef", command);
  if (command == "endif") return conditions_.pop_back();
  Condition& condition = conditions_.back();
  if (condition.in_else) file().fail("a second #else for one #ifdef");
  condition.in_else = true;
  condition.holds = !condition.holds;
}

void GromacsPreprocessor::include(std::string_view argument) {
  const char closing = argument.starts_with('<') ? '>' : '"';
  if (!(argument.starts_with('<') || argument.starts_with('"')) ||
      argument.find(closing, 1) == std::string_view::npos) {
    file().fail("#include needs a file name in straight double quotes, not {}", quoted_text(argument));
  }
  if (included_.size() == kMaxIncludeDepth) {
    file().fail("includes nest past the limit of {}: does a file include itself?", kMaxIncludeDepth);
  }
  if (++includes_ > kMaxIncludes) file().fail("the topology is past the limit of {} includes", kMaxIncludes);
  std::string name(before(argument.substr(1), closing));
  std::replace(name.begin(), name.end(), '\\', '/');
  std::optional<std::string> path = options_.find_include(name, file().path());
  if (!path) path = options_.find_include(name, top_.path());
  if (!path) {
    file().fail(
        "cannot find {} beside this file, in GMXLIB or among GROMACS's force fields: put it here, or set GMXLIB to its "
        "folder",
        quoted_text(name));
  }
  included_.push_back(std::make_unique<TextFile>(*path));
}

/// A word is letters, digits and underscores, so -NAME holds one. A name with other characters must stand alone.
void GromacsPreprocessor::append_replaced(std::string_view text) {
  const auto take_until = [&](auto is_end) {
    return text.substr(0, std::find_if(text.begin(), text.end(), is_end) - text.begin());
  };
  const auto ends_word = [](char c) { return std::isalnum(static_cast<unsigned char>(c)) == 0 && c != '_'; };
  for (bool starts_field = true; !text.empty() && text.front() != ';' && !definitions_.empty();) {
    std::string_view word = starts_field ? take_until([](char c) { return is_blank(c) || c == ';'; }) : "";
    if (!append_definition(word)) {
      word = ends_word(text.front()) ? text.substr(0, 1) : take_until(ends_word);
      if (!append_definition(word)) line_ += word;
    }
    starts_field = is_blank(word.back());
    text.remove_prefix(word.size());
  }
  line_ += text;
  if (line_.size() > kMaxLineBytes)
    file().fail("backslashes or #define take the line past the limit of {} KiB", kMaxLineBytes >> 10);
}

bool GromacsPreprocessor::append_definition(std::string_view name) {
  const auto definition = definitions_.find(name);
  if (definition == definitions_.end() || definition->second.empty()) return false;
  if (std::count(replacing_.begin(), replacing_.end(), name) > 0) return false;
  if (replacing_.size() == kMaxIncludeDepth) file().fail("#defines nest past the limit of {}", kMaxIncludeDepth);
  replacing_.push_back(name);
  append_replaced(definition->second);
  replacing_.pop_back();
  return true;
}

std::optional<std::string> find_gromacs_include(const std::string& name, const std::string& includer) {
  namespace fs = std::filesystem;
  std::vector<fs::path> folders{fs::path(includer).parent_path()};
  if (const char* list = std::getenv("GMXLIB")) {
    for (std::string_view rest = list; !rest.empty(); rest = after(rest, ':')) folders.emplace_back(before(rest, ':'));
  }
  if (const char* data = std::getenv("GMXDATA")) folders.push_back(fs::path(data) / "top");
  for (const char* prefix : {"/usr/local/gromacs", "/usr/local", "/usr"}) {
    folders.push_back(fs::path(prefix) / "share/gromacs/top");
  }
  for (const fs::path& folder : folders) {
    std::error_code ignored;
    if (fs::is_regular_file(folder / name, ignored)) return folder / name;
  }
  return std::nullopt;
}

}  // namespace farsim::io
