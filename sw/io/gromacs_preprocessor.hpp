#pragma once

#include <map>
#include <memory>

#include "io/format.hpp"

namespace farsim::io {

/// The lines of a topology as grompp sees them. First #include, #ifdef, #ifndef, #else, #endif, #define, #undef and
/// #error are obeyed, and defined words are replaced. Then continued lines are joined, and then comments go.
class GromacsPreprocessor {
 public:
  GromacsPreprocessor(TextFile& top, const ReadOptions& options) : top_(top), options_(options) {}

  /// Skips blank lines. Returns false at the end of the top file.
  bool next();
  std::string_view line() const { return line_; }
  /// The file that the line came from.
  TextFile& file() const { return included_.empty() ? top_ : *included_.back(); }
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  struct Condition {
    bool holds;
    bool in_else;
    bool enclosed_by_active;
    std::size_t depth;
  };

  bool active() const;
  bool next_active_line();
  void join_continued_lines();
  void obey(std::string_view command, std::string_view argument);
  void branch(std::string_view command, std::string_view name);
  void include(std::string_view argument);
  void append_replaced(std::string_view text);
  bool append_definition(std::string_view name);

  TextFile& top_;
  const ReadOptions& options_;
  std::vector<std::unique_ptr<TextFile>> included_;
  std::vector<Condition> conditions_;
  std::map<std::string, std::string, std::less<>> definitions_;
  std::string line_;
  /// The defined words whose values are being appended.
  Fields replacing_;
  std::vector<std::string> warnings_;
  int includes_ = 0;
};

/// Looks beside the including file, then in the folders of GMXLIB, then among the installed force fields.
std::optional<std::string> find_gromacs_include(const std::string& name, const std::string& includer);

}  // namespace farsim::io
