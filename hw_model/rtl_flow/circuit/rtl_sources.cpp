#include "circuit/rtl_sources.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "circuit/checkout.hpp"
#include "core/embedded_file.hpp"
#include "core/errors.hpp"

namespace farsim {

std::span<const EmbeddedFile> rtl_files();

namespace {

std::set<std::string> words_outside_comments(const std::string& text) {
  std::set<std::string> words;
  std::string word;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (std::isalnum(static_cast<unsigned char>(text[i])) != 0 || text[i] == '_') {
      word += text[i];
      continue;
    }
    words.insert(word);
    word.clear();
    if (text.compare(i, 2, "//") == 0) i = std::min(text.find('\n', i), text.size());
  }
  return words;
}

using Files = std::map<std::string, std::filesystem::path>;

Files files_in(const std::filesystem::path& folder) {
  Files files;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.path().extension() == ".sv" && entry.is_regular_file()) files[entry.path().filename()] = entry;
  }
  return files;
}

}  // namespace

RtlSources RtlSources::current() {
  const auto checkout = own_checkout();
  return checkout ? in_folder(*checkout / "rtl") : built_in();
}

RtlSources RtlSources::built_in() {
  RtlSources sources;
  sources.origin_ = "the copy inside the program";
  for (const EmbeddedFile& file : rtl_files()) sources.texts_.emplace(file.name, file.text);
  return sources;
}

RtlSources RtlSources::in_folder(const std::filesystem::path& folder) {
  RtlSources sources;
  sources.origin_ = folder.string();
  try {
    const Files own = files_in(folder);
    Files grouped;
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
      if (!entry.is_directory()) continue;
      for (const auto& [name, path] : files_in(entry)) {
        if (const auto [first, is_new] = grouped.emplace(name, path); !is_new && !own.contains(name))
          throw InputError(fmt::format("{} and {} have one name: remove one", first->second.string(), path.string()));
      }
    }
    for (const Files& files : {own, grouped}) {
      for (const auto& [name, path] : files) sources.texts_.emplace(name, read_text(path));
    }
  } catch (const std::filesystem::filesystem_error& error) {
    throw InputError(fmt::format("cannot read the RTL folder {}: {}", folder.string(), error.code().message()));
  }
  return sources;
}

const std::string& RtlSources::text_of(const std::string& file) const {
  const auto found = texts_.find(file);
  if (found == texts_.end()) throw InputError(fmt::format("there is no {} in {}", file, origin_));
  return found->second;
}

std::vector<NamedText> RtlSources::needed_by(const std::string& top) const {
  std::vector<NamedText> files{{top + ".sv", text_of(top + ".sv")}};
  std::set<std::string> seen{files.front().name};
  for (std::size_t next = 0; next < files.size(); ++next) {
    for (const std::string& word : words_outside_comments(files[next].text)) {
      const auto found = texts_.find(word + ".sv");
      if (found != texts_.end() && seen.insert(found->first).second) files.push_back({found->first, found->second});
    }
  }
  std::reverse(files.begin(), files.end());
  std::stable_partition(files.begin(), files.end(),
                        [](const NamedText& file) { return file.name.ends_with("_pkg.sv"); });
  return files;
}

RtlSources RtlSources::edited(const std::string& file, const std::string& from, const std::string& to) const {
  const std::string& text = text_of(file);
  const std::size_t place = text.find(from);
  if (place == std::string::npos || place != text.rfind(from)) {
    throw InputError(fmt::format("\"{}\" does not stand exactly once in {} of {}", from, file, origin_));
  }
  RtlSources copy = *this;
  copy.texts_[file].replace(place, from.size(), to);
  return copy;
}

}  // namespace farsim
