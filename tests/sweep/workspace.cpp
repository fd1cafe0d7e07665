#include "workspace.hpp"

#include <catch2/catch.hpp>

namespace farsim::test {

Rows parse_csv(const std::string& text) {
  std::vector<Words> lines{{""}};
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"' && !(quoted && text[i + 1] == '"')) {
      quoted = !quoted;
    } else if (!quoted && text[i] == ',') {
      lines.back().emplace_back();
    } else if (!quoted && text[i] == '\n') {
      lines.push_back({""});
    } else {
      lines.back().back() += text[i];
      if (text[i] == '"') ++i;
    }
  }
  Rows rows;
  for (std::size_t line = 1; line + 1 < lines.size(); ++line) {
    REQUIRE(lines[line].size() == lines[0].size());
    Row& row = rows.emplace_back();
    for (std::size_t i = 0; i < lines[0].size(); ++i) row[lines[0][i]] = lines[line][i];
    REQUIRE(row.size() == lines[0].size());
  }
  return rows;
}

Words Workspace::sweep_words(const std::string& folder, const Words& options) const {
  Words words = farsim_words({"sweep", "small.toml", "study.toml", "--out", folder});
  words.insert(words.end(), options.begin(), options.end());
  return words;
}

nlohmann::json Workspace::sweep(const std::string& folder, Words options, int status) {
  options.emplace_back("--json");
  const int found = run(sweep_words(folder, options));
  CAPTURE(out, err);
  REQUIRE(found == status);
  return nlohmann::json::parse(out);
}

Rows Workspace::table(const std::string& folder) const {
  Rows rows = parse_csv(read_text(scratch.path() / folder / "results.csv"));
  for (Row& row : rows) std::erase_if(row, [](const auto& cell) { return cell.first.starts_with("wall_seconds."); });
  return rows;
}

std::map<std::string, std::string> Workspace::stored(const std::string& subfolder) const {
  std::map<std::string, std::string> files;
  std::error_code missing;
  for (const auto& entry : std::filesystem::directory_iterator(scratch.path() / subfolder, missing)) {
    if (entry.path().extension() != ".tmp") files[entry.path().filename()] = read_text(entry);
  }
  return files;
}

Words column(const Rows& rows, const std::string& name) {
  Words cells;
  for (const Row& row : rows) cells.push_back(row.at(name));
  return cells;
}

std::string salt_frame(double shift) {
  return "4\nLattice=\"12 0 0 0 12 0 0 0 12\" Properties=species:S:1:pos:R:3:charge:R:1\nNa " +
         std::to_string(1 + shift) + " 1 1 1\nCl 4 2 1 -1\nNa 7 8 5 1\nCl 9 6 10 -1\n";
}

}  // namespace farsim::test
