#include "circuit/build_cache.hpp"

#include <fmt/core.h>

#include <boost/interprocess/sync/file_lock.hpp>
#include <cstdlib>
#include <mutex>
#include <random>

#include "core/errors.hpp"
#include "core/fnv_hash.hpp"
#include "os/abandoned_files.hpp"

namespace farsim {
namespace {

namespace fs = std::filesystem;

constexpr const char* kAdvice = "set FARSIM_CACHE to a folder for the built RTL";

std::uint64_t hash_of(const std::vector<NamedText>& files) {
  FnvHash hash;
  for (const NamedText& file : files) hash.add_text(file.name + '\0' + file.text + '\0');
  return hash.value();
}

fs::path from_environment(const char* name) {
  const char* const value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace

fs::path cache_folder() {
  if (const auto own = from_environment("FARSIM_CACHE"); !own.empty()) return fs::absolute(own);
  if (const auto shared = from_environment("XDG_CACHE_HOME"); !shared.empty()) return fs::absolute(shared) / "farsim";
  if (const auto home = from_environment("HOME"); !home.empty()) return fs::absolute(home) / ".cache" / "farsim";
  throw InputError(fmt::format("HOME is not set: {}", kAdvice));
}

fs::path cached_build(const std::string& name, const std::vector<NamedText>& inputs,
                      const std::function<void(const fs::path&)>& build) {
  const std::string entry = fmt::format("{}-{:016x}", name, hash_of(inputs));
  fs::path done = cache_folder() / entry;
  std::error_code error;
  if (fs::exists(done, error)) return done;

  const fs::path workshop = cache_folder() / "building";
  fs::create_directories(workshop, error);
  if (error) throw InputError(fmt::format("cannot create {}: {}; {}", workshop.string(), error.message(), kAdvice));
  write_files(workshop, {{entry + ".lock", ""}});
  boost::interprocess::file_lock lock((workshop / (entry + ".lock")).c_str());
  std::unique_lock locked(lock, std::defer_lock);
  try {
    locked.lock();
  } catch (const boost::interprocess::interprocess_exception&) {
    // The lock only spares double work. Without it each process builds, and the first to finish wins.
  }
  if (fs::exists(done)) return done;

  remove_abandoned_files(workshop);
  const fs::path work = workshop / fmt::format(".farsim-{}-{:08x}.tmp", entry, std::random_device()());
  fs::create_directory(work);
  write_files(work, inputs);
  build(work);
  fs::rename(work, done, error);
  if (!fs::exists(done))
    throw InputError(fmt::format("cannot create {}: {}; {}", done.string(), error.message(), kAdvice));
  fs::remove_all(work, error);  // Still there if another process won.
  return done;
}

}  // namespace farsim
