#include <catch2/catch.hpp>

#include "os/files.hpp"
#include "support/paths.hpp"

namespace farsim::test {
namespace {

TEST_CASE("every source of the model is in the hash that keeps a sweep from reusing stale points") {
  // These read or show results, verify the RTL or serve `solvate`, and no stored point depends on them. Any new folder
  // counts.
  const std::vector<std::string> apart{"hw_model/rtl_flow/",   "tools/api/",
                                       "tools/cli/",           "tools/dev/",
                                       "tools/explore/bench/", "tools/explore/report/",
                                       "tools/explore/sweep/", "tools/explore/verify/",
                                       "sw/solvation/"};
  const std::string hashed = read_text(binary_dir() / "tools/explore/sweep/model_sources.txt");
  int sources = 0;
  for (const char* top : {"sw", "hw_model", "tools"}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(source_dir() / top)) {
      const std::string path = entry.path().lexically_relative(source_dir());
      const bool is_source = path.ends_with("pp") || path.ends_with(".json");
      if (!is_source || std::ranges::any_of(apart, [&](const std::string& folder) { return path.starts_with(folder); }))
        continue;
      CAPTURE(path);
      CHECK(hashed.find("/" + path + "\n") != std::string::npos);
      ++sources;
    }
  }
  CHECK(sources > 200);
  CHECK_THAT(hashed, Catch::Contains("/stored_answers.cpp"));
}

}  // namespace
}  // namespace farsim::test
