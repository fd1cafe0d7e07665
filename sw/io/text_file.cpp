#include "io/text_file.hpp"

#include <zlib.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <utility>

#include "core/errors.hpp"
#include "core/limits.hpp"
#include "io/atom_limit.hpp"
#include "io/binary_formats.hpp"

namespace farsim::io {
namespace {

/// With this much unread, the next line and its ending are whole in the buffer.
constexpr std::size_t kLookahead = kMaxLineBytes + 2;
constexpr std::size_t kBufferBytes = 2 * kLookahead;
constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";

std::string_view hint_for_number(std::string_view field) {
  if (contains(field, ",")) return "; write a decimal point, and no commas";
  if (contains(field, "*")) return "; the program that wrote it ran out of columns";
  return "";
}

}  // namespace

TextFile::TextFile(std::string path)
    : path_(std::move(path)), buffer_(new char[kBufferBytes]), file_(gzopen(path_.c_str(), "rbe"), gzclose) {
  if (!file_) fail_to_read(std::strerror(errno));
  std::error_code has_no_size;
  const auto bytes = static_cast<std::int64_t>(std::filesystem::file_size(path_, has_no_size));
  if (!has_no_size) check_size(bytes);
  refill();
  if (unread_.find('\0') != std::string_view::npos && !dcd_layout(unread_)) fail_with(binary_refusal(unread_));
  if (unread_.starts_with(kByteOrderMark)) unread_.remove_prefix(kByteOrderMark.size());
}

void TextFile::refill() {
  const std::size_t kept = unread_.size();
  if (kept > 0) std::memmove(buffer_.get(), unread_.data(), kept);
  const int got = gzread(file_.get(), buffer_.get() + kept, static_cast<unsigned>(kBufferBytes - kept));
  int error = Z_OK;
  gzerror(file_.get(), &error);
  if (error == Z_ERRNO) fail_to_read(std::strerror(errno));
  if (error != Z_OK) fail_to_read("the gzip data is damaged or truncated; copy the file again");
  unread_ = {buffer_.get(), kept + got};

  check_size(gztell(file_.get()));
  const std::int64_t packed_bytes = gzoffset(file_.get());  // Negative for a pipe.
  if (packed_bytes >= 0 && gztell(file_.get()) > kUnpackedAllowance + kMaxUnpackedRatio * packed_bytes) {
    fail_to_read(fmt::format(
        "it unpacks past the limit of {} MiB plus {} times its packed size; if it is sound, unpack it first",
        kUnpackedAllowance >> 20, kMaxUnpackedRatio));
  }
}

void TextFile::check_size(std::int64_t bytes) const {
  if (bytes > kMaxFileBytes)
    fail_to_read(fmt::format("it is past the limit of {} GiB for a file", kMaxFileBytes >> 30));
}

bool TextFile::next() {
  if (std::exchange(put_back_, false)) return true;
  if (unread_.size() < kLookahead && gzeof(file_.get()) == 0) refill();
  line_ = {};
  if (unread_.empty()) return false;
  line_ = take_line(unread_);
  ++line_number_;
  if (line_.size() > kMaxLineBytes) fail("the line is past the limit of {} KiB", kMaxLineBytes >> 10);
  return true;
}

bool TextFile::next_filled() {
  while (next()) {
    if (!trimmed(line_).empty()) return true;
  }
  return false;
}

void TextFile::expect(std::string_view what) {
  if (!next()) fail("the file ends before {}: it is truncated", what);
}

void TextFile::expect_atom(std::size_t index, std::size_t count) {
  if (!next_filled())
    fail("the file ends after {} of its {} atoms: it is truncated, or the count is wrong", index, count);
}

bool TextFile::at_end() {
  if (unread_.empty() && gzeof(file_.get()) == 0) refill();
  return unread_.empty();
}

// It grows as the data comes, so a false count in a small file takes no memory.
bool TextFile::read_bytes(std::size_t count, std::string& bytes) {
  bytes.clear();
  while (bytes.size() < count && !at_end()) {
    const std::string_view part = unread_.substr(0, count - bytes.size());
    bytes += part;
    unread_.remove_prefix(part.size());
  }
  return bytes.size() == count;
}

void TextFile::finish() {
  while (gzdirect(file_.get()) == 0 && gzeof(file_.get()) == 0) {
    unread_ = {};
    refill();
  }
}

double TextFile::real(std::string_view field, std::string_view what) const {
  if (const std::optional<double> value = to_real(field)) return *value;
  fail("{} must be a finite number, not {}{}", what, quoted_text(field), hint_for_number(field));
}

std::int64_t TextFile::integer(std::string_view field, std::string_view what, std::int64_t low,
                               std::int64_t high) const {
  const std::optional<std::int64_t> value = to_integer(field);
  if (value && *value >= low && *value <= high) return *value;
  fail("{} must be an integer from {} to {}, not {}{}", what, low, high, quoted_text(field), hint_for_number(field));
}

Vec3 TextFile::vector(const Fields& fields, std::size_t first, std::string_view what) const {
  if (fields.size() < first + 3) fail("{} is missing from {}: the line is truncated", what, quoted_text(line_));
  Vec3 result;
  for (int axis : kAxes) result[axis] = real(fields[first + axis], what);
  return result;
}

std::size_t TextFile::atom_count(std::string_view field) const {
  const std::optional<std::int64_t> count = to_integer(field);
  if (count == 0) fail("the file has no atoms");
  if (!count || *count < 0) integer(field, "the number of atoms", 1, kMaxAtoms);
  check_atom_count(*count);
  return *count;
}

void TextFile::check_atom_count(std::int64_t count) const { require_room_for_atoms(count, place()); }

void TextFile::check_growing_atom_count(std::size_t count) const {
  constexpr std::size_t kAtomsBetweenChecks = 1 << 20;
  if (count % kAtomsBetweenChecks == 0) check_atom_count(static_cast<std::int64_t>(count));
}

Cell TextFile::cell(const std::array<Vec3, 3>& edges) const try {
  return Cell(edges);
} catch (const InputError& error) {
  fail_with(error.what());
}

Cell TextFile::cell(const Vec3& lengths, const Vec3& angles) const try {
  return Cell::from_lengths_and_angles(lengths, angles);
} catch (const InputError& error) {
  fail_with(error.what());
}

std::string TextFile::place() const { return line_number_ == 0 ? path() : fmt::format("{}:{}", path(), line_number_); }

void TextFile::fail_with(const std::string& message) const { throw InputError(at_place(message)); }

void TextFile::fail_to_read(std::string_view cause) const {
  throw InputError(fmt::format("cannot read {}: {}", path_, cause));
}

}  // namespace farsim::io
