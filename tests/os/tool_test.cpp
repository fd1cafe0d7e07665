#include "os/tool.hpp"

#include <catch2/catch.hpp>

#include "support/environment.hpp"
#include "support/stand_in.hpp"

namespace farsim::test {
namespace {

using Catch::Contains;

TEST_CASE("a tool runs in the C locale, whatever the user's") {
  const auto [name, value] =
      GENERATE(table<std::string, std::string>({{"LANG", "xx_XX.UTF-8"}, {"LC_CTYPE", "UTF-8"}, {"LC_ALL", "xx_XX"}}));
  const ScopedVariable locale(name, value);
  // Verilator's front end is in Perl, which complains of a locale that is not installed.
  const ToolRun run = try_tool({"perl", "perl"}, {"-e", "print $ENV{LC_ALL}"});
  CHECK(run.out == "C");
  CHECK(run.err.empty());
}

TEST_CASE("a tool's warnings are not taken for its answer, but show if it fails") {
  const Tool shell{"sh", "dash"};
  CHECK(run_tool(shell, {"-c", "echo warning >&2; echo \"$0\"", "$(an answer)"}) == "$(an answer)\n");
  CHECK_THROWS_WITH(run_tool(shell, {"-c", "echo cause >&2; exit 3"}), "sh failed:\ncause\n");
  CHECK_FALSE(try_tool(shell, {"-c", "kill -9 $$"}).succeeded);
  CHECK(run_tool(shell, {"-c", "head -c 300000 /dev/zero | tee /dev/stderr"}).size() == 300000);
}

TEST_CASE("a tool is found on a relative path, and runs in its folder") {
  const ScratchDir scratch;
  const ScopedVariable path("PATH", relative(write_stand_in(scratch, "bin/where", "pwd").parent_path()));
  CHECK(first_line(run_tool({"where", "here"}, {}, scratch.path() / "bin")) == canonical(scratch.path() / "bin"));
  CHECK_THROWS_WITH(run_tool({"absent", "its-package"}, {}), Contains("apt install its-package"));
  CHECK_THROWS_WITH(run_tool({"/absent", ""}, {}), Contains("cannot run /absent: No such file"));
}

}  // namespace
}  // namespace farsim::test
