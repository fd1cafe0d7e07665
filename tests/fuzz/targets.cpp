#include "fuzz/targets.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <map>

#include "core/errors.hpp"
#include "io/load_system.hpp"
#include "io/replicate.hpp"
#include "settings/load.hpp"

namespace farsim::test {
namespace {

void require(bool holds, const char* invariant) {
  if (!holds) throw std::logic_error(invariant);
}

template <class Work>
bool accepts(Work work) try {
  work();
  return true;
} catch (const InputError&) {
  return false;
}

std::string file_in_memory(std::string_view bytes) {
  static const int descriptor = memfd_create("input", 0);
  require(ftruncate(descriptor, 0) == 0 && pwrite(descriptor, bytes.data(), bytes.size(), 0) == std::ssize(bytes),
          "the input can be stored");
  return "/proc/self/fd/" + std::to_string(descriptor);
}

void use(io::Contents contents) {
  const std::size_t atoms = std::max(contents.charges.size(), contents.positions.size());
  require(atoms > 0, "a file that is read has atoms");
  require(
      contents.charges.empty() || contents.positions.empty() || contents.charges.size() == contents.positions.size(),
      "there is a charge for each position");
  for (const double charge : contents.charges) require(std::isfinite(charge), "charges are finite");
  const auto is_atom = [&](std::int32_t index) { return index >= 0 && index < static_cast<int>(atoms); };
  for (const auto* pairs : {&contents.topology.bonds, &contents.topology.exclusions}) {
    for (const AtomPair& pair : *pairs)
      require(is_atom(pair.first) && pair.first < pair.second && is_atom(pair.second), "pairs join two atoms");
  }
  for (const io::Site& site : contents.topology.sites)
    require(is_atom(site.particle) && is_atom(site.host), "a site and its host are atoms");
  if (atoms > 100) return;
  contents.charges.resize(atoms, 1);
  while (contents.positions.size() < atoms)
    contents.positions.push_back({static_cast<double>(contents.positions.size()), 0, 0});
  if (contents.cell) contents = io::replicated(contents, {2, 1, 1});
  check_system({contents.positions, contents.charges, contents.cell,
                io::excluded_pairs(contents.topology, contents.charges.size()), ""});
}

/// A few bytes of [ molecules ] can ask for millions of atoms, which is valid and only slow.
bool asks_for_a_large_system(std::string_view bytes) {
  while (!bytes.empty()) {
    const io::Fields fields = io::split(io::before(io::take_line(bytes), ';'));
    for (const std::string_view field : fields) {
      const std::int64_t count = io::to_integer(field.substr(0, field.find_first_not_of("0123456789", 1))).value_or(0);
      if (count > 10'000 && count < 100'000'000) return true;
    }
  }
  return false;
}

bool fuzz_reader(const io::Format& format, std::string_view bytes) {
  if (&format == &io::kGromacsTop && asks_for_a_large_system(bytes)) return false;
  const std::string path = file_in_memory(bytes);
  io::ReadOptions options;
  // Includes reach no file but the input itself, and an empty one.
  options.find_include = [&](const std::string& name, const std::string&) {
    return name == "self" ? path : "/dev/null";
  };
  options.positions_only = bytes.size() % 5 == 4;
  if (bytes.size() % 7 == 6) options.atom_style = static_cast<AtomStyle>(bytes.size() % 3);
  return accepts([&] {
    io::TextFile file(path);
    accepts([&] { io::format_of(file); });
    const io::FrameReader read = format.open(file, options);
    if (bytes.size() % 8 != 7) use(read(0));
    if (bytes.size() % 4 == 3) use(read(1));
    file.finish();
  });
}

bool fuzz_config(std::string_view bytes) {
  ConfigSources as_file, as_settings;
  as_file.files = {file_in_memory(bytes)};
  while (!bytes.empty()) as_settings.settings.emplace_back(io::take_line(bytes));
  const bool file_accepted = accepts([&] { load_config(as_file); });
  return accepts([&] { load_config(as_settings); }) || file_accepted;
}

}  // namespace

bool fuzz(std::string_view target, std::string_view bytes) {
  static const std::map<std::string_view, std::vector<const io::Format*>> readers{
      {"amber", {&io::kPrmtop, &io::kInpcrd}},
      {"gromacs", {&io::kGromacsTop, &io::kGro}},
      {"lammps", {&io::kLammpsData}},
      {"pdb", {&io::kPdb, &io::kPqr}},
      {"psf", {&io::kPsf, &io::kCharmmCrd}},
      {"xyz", {&io::kXyz}},
      {"dcd", {&io::kDcd}}};
  if (target == "config") return fuzz_config(bytes);
  bool accepted = false;
  for (const io::Format* format : readers.at(target)) accepted = fuzz_reader(*format, bytes) || accepted;
  return accepted;
}

}  // namespace farsim::test
