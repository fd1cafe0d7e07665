#include "export/export_folder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/errors.hpp"
#include "export/fixed_files.hpp"
#include "os/tool.hpp"

namespace farsim {

namespace {

namespace fs = std::filesystem;

constexpr Tool kChecksum{"sha256sum", "coreutils"};

std::string file_list(const std::vector<std::string>& sources) {
  std::string text;
  for (const std::string& name : sources) text += "rtl/" + name + '\n';
  return text;
}

/// What stands between the brackets of an instance's #( ).
std::string parameter_list(const Design& design) {
  std::string text = fmt::format("// The parameters of {}.", design.top);
  const char* comma = "";
  for (const auto& [name, value] : design.parameters)
    text += fmt::format("{}\n.{}({})", std::exchange(comma, ","), name, value);
  return text + '\n';
}

}  // namespace

ExportFolder::ExportFolder(fs::path path, RtlSources sources) : path_(std::move(path)), sources_(std::move(sources)) {
  std::error_code ignored;
  if (fs::exists(path_, ignored) && !fs::is_directory(path_, ignored))
    throw InputError(path_.string() + " is not a folder");
  if (fs::is_directory(path_, ignored) && !fs::is_empty(path_, ignored))
    throw InputError(path_.string() + " is not empty: name a new folder, or remove that one");
  try {
    add("", {fixed_file("README.md")});
  } catch (const InputError&) {
    remove_all_made();
    throw;
  }
}

ExportFolder::~ExportFolder() { remove_all_made(); }

void ExportFolder::remove_all_made() noexcept {
  std::error_code ignored;
  for (; !made_.empty(); made_.pop_back()) fs::remove(made_.back(), ignored);
}

void ExportFolder::make_folders(const fs::path& folder) {
  fs::path part;
  for (const fs::path& name : folder) {
    part /= name;
    std::error_code error;
    if (fs::create_directory(part, error)) made_.push_back(part);
    if (error) throw InputError(fmt::format("cannot make the folder {}: {}", part.string(), error.message()));
  }
}

void ExportFolder::add(const fs::path& subfolder, const std::vector<NamedText>& files) {
  const fs::path folder = path_ / subfolder;
  make_folders(folder);
  for (const NamedText& file : files) {
    if (std::error_code ignored; fs::exists(folder / file.name, ignored))
      throw InputError((folder / file.name).string() + " has appeared during the export, and stays as it is");
    made_.push_back(folder / file.name);
    write_files(folder, {file});
    if (file.name.ends_with(".hex")) hex_files_.push_back(subfolder / file.name);
  }
}

void ExportFolder::add(const ExportedTest& test) {
  std::vector<std::string> names;
  for (const NamedText& source : sources_.needed_by(test.design.top)) {
    names.push_back(source.name);
    if (std::ranges::count(source_names_, source.name) > 0) continue;
    source_names_.push_back(source.name);
    add("rtl", {source});
  }
  std::string list = file_list(names);
  for (const std::string& name : test.shared_modules) {
    list += "tb/" + name + '\n';
    if (shared_modules_.insert(name).second) add("tb", {fixed_file(name)});
  }
  const std::string folder = "tests/" + test.name;
  add(folder, test.files);
  add(folder, {{"parameters.svh", parameter_list(test.design)}, {"files.f", list + folder + "/testbench.sv\n"}});
}

void ExportFolder::finish() {
  std::stable_partition(source_names_.begin(), source_names_.end(),
                        [](const std::string& name) { return name.ends_with("_pkg.sv"); });
  add("", {{"files.f", file_list(source_names_)},
           {"hex.sha256", run_tool(kChecksum, hex_files_, path_)},
           fixed_file("Makefile")});
  made_.clear();
}

}  // namespace farsim
