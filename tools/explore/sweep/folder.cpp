#include "sweep/folder.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <memory>
#include <nlohmann/json.hpp>

#include "core/errors.hpp"
#include "os/abandoned_files.hpp"
#include "os/files.hpp"
#include "os/output_file.hpp"

namespace farsim {
namespace {

namespace fs = std::filesystem;

constexpr const char* kManifest = "sweep.json";
constexpr std::array kSubfolderNames{"points", "failures", "errors", "shortlists", "reference", "searches"};
constexpr std::array kRowSources{Subfolder::points, Subfolder::failures, Subfolder::errors};

const char* name_of(Subfolder subfolder) { return kSubfolderNames[static_cast<std::size_t>(subfolder)]; }

/// What cannot be read counts as not stored.
std::optional<std::string> contents(const fs::path& file) try { return read_text(file); } catch (const InputError&) {
  return std::nullopt;
}

std::optional<Json> object_in(const std::optional<std::string>& text) {
  Json document = Json::parse(text.value_or(""), nullptr, false);
  if (!document.is_object()) return std::nullopt;
  return std::optional<Json>(std::in_place, std::move(document));
}

}  // namespace

Claim::~Claim() { close(descriptor_); }

SweepFolder::SweepFolder(fs::path path) : path_(std::move(path)) {
  if (path_.empty()) throw InputError("the sweep's folder has an empty name");
  std::error_code ignored;
  if (fs::exists(path_, ignored) && !fs::is_directory(path_, ignored))
    throw InputError(fmt::format("{} is a file, and a sweep needs a folder", path_.string()));
  const std::optional<Json> manifest = object_in(contents(path_ / kManifest));
  if (manifest && manifest->contains("format") && manifest->at("format") != kSweepFormat) {
    throw InputError(
        fmt::format("{} is a sweep folder of format {}, and this farsim reads format {}: use a later release",
                    path_.string(), manifest->at("format").dump(), kSweepFormat));
  }
  for (const fs::path& file : {table_path(), path_ / kManifest}) {
    if (fs::exists(file, ignored) && !fs::is_directory(path_ / kSubfolderNames[0], ignored))
      throw InputError(
          fmt::format("{} is not from a sweep, and would be replaced: name another folder", file.string()));
  }
}

void SweepFolder::prepare() const {
  for (const char* subfolder : kSubfolderNames) {
    if (subfolder != name_of(Subfolder::searches)) make_subfolder(subfolder);
    remove_abandoned_files(path_ / subfolder);
  }
  remove_abandoned_files(path_);
}

void SweepFolder::make_subfolder(const std::string& name) const {
  std::error_code error;
  fs::create_directories(path_ / name, error);
  if (error) throw StorageError(fmt::format("cannot create {}: {}", (path_ / name).string(), error.message()));
}

Json SweepFolder::manifest() const {
  std::optional<Json> manifest = object_in(contents(path_ / kManifest));
  if (!manifest) {
    throw InputError(
        fmt::format("{} holds no sweep: its {} is missing or damaged; `farsim sweep FILE --out DIR` writes it",
                    path_.string(), kManifest));
  }
  return std::move(*manifest);
}

bool SweepFolder::has_manifest(const Json& manifest) const {
  return contents(path_ / kManifest) == stored_text(manifest);
}

void SweepFolder::store_manifest(const Json& manifest) const { store_file(path_ / kManifest, stored_text(manifest)); }

bool SweepFolder::table_is_current() const {
  std::error_code missing;  // Then the time is the earliest that there is.
  const auto is_older = [&](const char* name) {
    return fs::last_write_time(path_ / name, missing) < fs::last_write_time(table_path(), missing);
  };
  return is_older(kManifest) && std::all_of(kRowSources.begin(), kRowSources.end(),
                                            [&](Subfolder source) { return is_older(name_of(source)); });
}

SweepFolder::Listing SweepFolder::listing() const {
  Listing files;
  for (const Subfolder source : kRowSources) {
    const std::unique_ptr<DIR, int (*)(DIR*)> folder(opendir((path_ / name_of(source)).c_str()), closedir);
    while (const dirent* entry = folder ? readdir(folder.get()) : nullptr) {
      const std::string_view name = entry->d_name;
      if (name.ends_with(".json")) files[{source, Key(name.substr(0, name.rfind('.')))}] = entry->d_ino;
    }
  }
  return files;
}

fs::path SweepFolder::file_of(Subfolder subfolder, const Key& key) const {
  return path_ / name_of(subfolder) / (key + (subfolder == Subfolder::reference ? ".bin" : ".json"));
}

std::optional<std::string> SweepFolder::text(Subfolder subfolder, const Key& key) const {
  return contents(file_of(subfolder, key));
}

std::optional<Json> SweepFolder::json(Subfolder subfolder, const Key& key) const {
  return object_in(text(subfolder, key));
}

void SweepFolder::store(Subfolder subfolder, const Key& key, std::string_view text) const {
  store_file(file_of(subfolder, key), text);
}

void SweepFolder::store_file(const fs::path& file, std::string_view text) const try {
  write_file_atomically(file, text);
} catch (const InputError& error) {
  throw StorageError(error.what());
}

void SweepFolder::remove(Subfolder subfolder, const Key& key) const {
  std::error_code ignored;
  fs::remove(file_of(subfolder, key), ignored);
}

/// Locks one byte of an empty file, at an offset that the key gives.
std::optional<int> SweepFolder::lock(const Key& key, int command) const {
  const fs::path file = path_ / "lock";
  const int descriptor = open(file.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor < 0) throw StorageError(fmt::format("cannot write {}: {}", file.string(), std::strerror(errno)));
  struct flock byte {};
  byte.l_type = F_WRLCK;
  byte.l_start = std::stoll(key.substr(0, 15), nullptr, 16);
  byte.l_len = 1;
  if (fcntl(descriptor, command, &byte) == 0 || (errno != EAGAIN && errno != EACCES)) return descriptor;
  close(descriptor);
  return std::nullopt;
}

Claim SweepFolder::claim(const Key& key) const { return Claim(lock(key, F_OFD_SETLKW).value_or(-1)); }

std::optional<Claim> SweepFolder::try_claim(const Key& key) const {
  const std::optional<int> descriptor = lock(key, F_OFD_SETLK);
  if (!descriptor) return std::nullopt;
  return std::optional<Claim>(std::in_place, *descriptor);
}

std::string stored_text(const Json& document) {
  return document.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace farsim
