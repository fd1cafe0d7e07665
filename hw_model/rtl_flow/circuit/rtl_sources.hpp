#pragma once

#include <map>

#include "os/files.hpp"

namespace farsim {

/// The SystemVerilog as it is at one moment: a module or package in each file, under the file's name.
class RtlSources {
 public:
  /// The checkout's rtl/ if the program runs from its build folder, or else the copy inside the program.
  static RtlSources current();
  static RtlSources built_in();
  /// Those of the folder, and of the folders in it. The folder's own come first.
  static RtlSources in_folder(const std::filesystem::path& folder);

  /// Where they came from, for people.
  const std::string& origin() const { return origin_; }
  /// The files that a module needs, packages first.
  std::vector<NamedText> needed_by(const std::string& top) const;
  /// A copy with one change. Throws InputError unless `from` stands in the file exactly once.
  RtlSources edited(const std::string& file, const std::string& from, const std::string& to) const;

 private:
  const std::string& text_of(const std::string& file) const;

  std::string origin_;
  std::map<std::string, std::string> texts_;
};

}  // namespace farsim
