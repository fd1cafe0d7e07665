#pragma once

#include <set>

#include "export/exported_test.hpp"

namespace farsim {

/// The folder that `farsim export` fills: files/README.md describes it.
///
/// It never replaces a file, and until finish() has returned, its destructor removes all that it wrote.
class ExportFolder {
 public:
  /// Throws InputError unless the path is an empty folder, or can be made one.
  ExportFolder(std::filesystem::path path, RtlSources sources);
  ~ExportFolder();
  ExportFolder(const ExportFolder&) = delete;
  ExportFolder& operator=(const ExportFolder&) = delete;

  void add(const std::filesystem::path& subfolder, const std::vector<NamedText>& files);
  /// With its parameters, its list of files, and the sources that it needs.
  void add(const ExportedTest& test);
  /// Adds the list of all sources, the sums of the hex files and, last of all, the Makefile.
  void finish();

 private:
  void make_folders(const std::filesystem::path& folder);
  void remove_all_made() noexcept;

  std::filesystem::path path_;
  RtlSources sources_;
  std::vector<std::filesystem::path> made_;  ///< Each after its folder.
  std::vector<std::string> source_names_;
  std::set<std::string> shared_modules_;
  std::vector<std::string> hex_files_;
};

}  // namespace farsim
