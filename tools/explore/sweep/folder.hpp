#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>

#include "evaluation/result_json.hpp"
#include "sweep/keys.hpp"

namespace farsim {

inline constexpr int kSweepFormat = 1;

/// The folder cannot be written, as on a full disk. That stops the sweep, and is no fault of a point.
class StorageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The subfolders that hold a file for each key. Only `farsim design` makes the last.
enum class Subfolder { points, failures, errors, shortlists, reference, searches };

/// Keeps other processes from doing the same work. It ends with the object, or with the process however that dies.
class Claim {
 public:
  explicit Claim(int descriptor) : descriptor_(descriptor) {}
  ~Claim();
  Claim(const Claim&) = delete;
  Claim& operator=(const Claim&) = delete;

 private:
  int descriptor_;
};

/// A sweep's files, as docs/sweeps.md describes them.
///
/// - Each file appears whole or not at all, and its name says all that it depends on. So any number of processes may
///   share the folder, and claims only spare them double work: a file system without locks grants every claim.
/// - A damaged file counts as missing.
class SweepFolder {
 public:
  /// Touches nothing. Throws InputError for a folder of another format, or one with files that a sweep would replace.
  explicit SweepFolder(std::filesystem::path path);

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path table_path() const { return path_ / "results.csv"; }

  /// Makes the subfolders, and removes what killed writers left long ago.
  void prepare() const;
  void make_subfolder(const std::string& name) const;

  /// The list of the latest sweep's points. Throws InputError if there is none.
  Json manifest() const;
  bool has_manifest(const Json& manifest) const;
  void store_manifest(const Json& manifest) const;
  /// Whether the table was written after the manifest and all that its rows are made from.
  bool table_is_current() const;

  /// The files that rows are made from, each with a number that changes if it is replaced. It opens none of them.
  using Listing = std::map<std::pair<Subfolder, Key>, std::uint64_t>;
  Listing listing() const;

  std::optional<std::string> text(Subfolder subfolder, const Key& key) const;
  std::optional<Json> json(Subfolder subfolder, const Key& key) const;
  void store(Subfolder subfolder, const Key& key, std::string_view text) const;
  void store_file(const std::filesystem::path& file, std::string_view text) const;
  void remove(Subfolder subfolder, const Key& key) const;

  Claim claim(const Key& key) const;
  /// Empty if another process holds it.
  std::optional<Claim> try_claim(const Key& key) const;

 private:
  std::filesystem::path file_of(Subfolder subfolder, const Key& key) const;
  std::optional<int> lock(const Key& key, int command) const;

  std::filesystem::path path_;
};

/// On one line.
std::string stored_text(const Json& document);

}  // namespace farsim
