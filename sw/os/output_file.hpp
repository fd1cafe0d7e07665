#pragma once

#include <string>
#include <string_view>

namespace farsim {

/// A file that appears whole or not at all. Every failure is an InputError that names the path and the cause.
///
/// - The constructor checks that the path can be written, so make one before the long work. It leaves nothing on disk.
/// - Data goes to a temporary file beside the target, which commit() renames. Until then an existing file is untouched.
/// - A symbolic link stays, and its target is replaced. A replaced file keeps its permissions.
/// - Devices, pipes and the process's own descriptors (/dev/stdout) cannot be replaced, and are written directly.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  const std::string& path() const { return path_; }
  /// Buffered, so small pieces are cheap.
  void write(std::string_view text);
  void commit();

 private:
  [[noreturn]] void fail(std::string_view cause) const;
  void check(bool succeeded) const;
  void open();
  void flush();
  void discard();

  std::string path_;
  std::string target_;  ///< The file to replace; empty if the path is written directly.
  std::string temporary_;
  std::string pending_;
  int descriptor_ = -1;
};

void write_file_atomically(const std::string& path, std::string_view text);

}  // namespace farsim
