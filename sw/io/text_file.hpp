#pragma once

#include <fmt/core.h>

#include <memory>
#include <string>

#include "core/cell.hpp"
#include "io/fields.hpp"

struct gzFile_s;

namespace farsim::io {

/// A text file or pipe, a line at a time, as every reader sees it.
///
/// - Hides gzip, a byte-order mark and the kind of line ending; refuses other encodings, and binary data but DCD.
/// - Memory does not grow with the file. A line, and its fields, are valid until the next is read.
/// - Every failure is an InputError that names the file and the current line.
class TextFile {
 public:
  explicit TextFile(std::string path);

  const std::string& path() const { return path_; }
  /// The text that is buffered and not yet read. At first, that is enough to tell the format by.
  std::string_view upcoming() const { return unread_; }

  /// These return false at the end of the file.
  bool next();
  bool next_filled();
  /// Lets the next call give the current line once more.
  void put_back() { put_back_ = true; }
  /// Reads the next line, or says that the file ends before `what`.
  void expect(std::string_view what);
  /// Reads the line of one atom among `count`.
  void expect_atom(std::size_t index, std::size_t count);
  /// For a binary file, in place of lines. Returns false if the file ends first.
  bool read_bytes(std::size_t count, std::string& bytes);
  bool at_end();
  /// Reads to the end of a gzip file, since only its checksum vouches for what was read.
  void finish();

  std::string_view line() const { return line_; }
  std::int64_t line_number() const { return line_number_; }

  /// `what` names the field in a message, as in "a charge".
  double real(std::string_view field, std::string_view what) const;
  std::int64_t integer(std::string_view field, std::string_view what, std::int64_t low, std::int64_t high) const;
  Vec3 vector(const Fields& fields, std::size_t first, std::string_view what) const;
  /// A number of atoms, which must be within the limit and fit in memory.
  std::size_t atom_count(std::string_view field) const;
  void check_atom_count(std::int64_t count) const;
  /// The same, now and then, for a file that states no count.
  void check_growing_atom_count(std::size_t count) const;
  Cell cell(const std::array<Vec3, 3>& edges) const;
  Cell cell(const Vec3& lengths, const Vec3& angles) const;

  /// "path:line"
  std::string place() const;
  /// The message with the place before it, as for a warning.
  std::string at_place(std::string_view message) const { return fmt::format("{}: {}", place(), message); }
  template <class... Args>
  [[noreturn]] void fail(fmt::format_string<Args...> message, Args&&... args) const {
    fail_with(fmt::format(message, std::forward<Args>(args)...));
  }

 private:
  [[noreturn]] void fail_with(const std::string& message) const;
  [[noreturn]] void fail_to_read(std::string_view cause) const;
  void refill();
  void check_size(std::int64_t bytes) const;

  std::string path_;
  std::unique_ptr<char[]> buffer_;
  std::unique_ptr<gzFile_s, int (*)(gzFile_s*)> file_;
  std::string_view unread_;
  std::string_view line_;
  std::int64_t line_number_ = 0;
  bool put_back_ = false;
};

}  // namespace farsim::io
