// The commands that use the RTL, as a script sees them.

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "support/process.hpp"

namespace farsim {
namespace {

using Catch::Contains;
using nlohmann::json;

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

Outcome run_farsim(std::vector<std::string> arguments, const std::vector<std::string>& settings = {}) {
  for (const std::string& setting : settings) arguments.insert(arguments.end(), {"--set", setting});
  const test::ScratchDir folder;
  test::Process process(test::farsim_words(arguments), folder.path());
  const int status = process.wait();
  return {status, process.out(), process.err()};
}

/// The document of a command that must succeed.
json document_of(std::vector<std::string> arguments, const std::vector<std::string>& settings = {}) {
  arguments.emplace_back("--json");
  const Outcome outcome = run_farsim(arguments, settings);
  CAPTURE(outcome.err);
  REQUIRE(outcome.status == 0);
  return json::parse(outcome.out);
}

TEST_CASE("cosim gives each block's vectors, mismatches and cycles") {
  const json blocks = document_of({"cosim", "--block", "table", "--vectors", "1000"}).at("blocks");
  REQUIRE(blocks.size() == 1);
  const json& table = blocks[0];
  CHECK(table.at("name") == "table");
  CHECK(table.at("vectors") >= 1000);
  CHECK(table.at("mismatches") == 0);
  CHECK(table.at("toggle_percent") == 100);
  CHECK(table.at("rtl_cycles") > table.at("rtl_latency"));
  CHECK(table.at("rtl_cycles") == table.at("model_cycles"));
  CHECK(table.at("rtl_latency") > 0);
  CHECK(table.at("rtl_latency") == table.at("model_latency"));
}

TEST_CASE("cosim exits with 1 if cycles differ, and still gives its figures") {
  const Outcome outcome =
      run_farsim({"cosim", "--block", "table", "--vectors", "0", "--json"}, {"machine.table.depth=1"});
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.err, Contains("set machine.table.depth = 2"));
  const json table = json::parse(outcome.out).at("blocks").at(0);
  CHECK(table.at("model_latency") == table.at("rtl_latency").get<int>() - 1);
}

TEST_CASE("an unknown block is bad input to each command") {
  for (const Outcome& outcome : {run_farsim({"cosim", "--block", "adder"}), run_farsim({"synth", "--block", "adder"}),
                                 run_farsim({"run", "--rtl", "adder"})}) {
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains("no RTL block \"adder\""));
  }
}

TEST_CASE("cosim catches every fault that it plants in the table and the receiver") {
  const json faults =
      document_of({"cosim", "--plant-faults", "--block", "table,receiver", "--vectors", "1000"}).at("faults");
  CHECK(faults.size() >= 17);
  for (const json& fault : faults) {
    CAPTURE(fault.dump());
    CHECK(fault.at("caught") == true);
  }
}

TEST_CASE("cosim gives a verdict on each mutant, and fails if one is open") {
  const Outcome outcome = run_farsim({"cosim", "--mutants", "6", "--block", "table", "--vectors", "1000", "--json"});
  CAPTURE(outcome.err);
  const json mutants = json::parse(outcome.out).at("mutants");
  REQUIRE(mutants.size() == 6);
  std::map<std::string, int> verdicts;
  for (const json& mutant : mutants) {
    ++verdicts[mutant.at("verdict")];
    CHECK(mutant.at("finding").is_string() == (mutant.at("verdict") == "caught"));
  }
  CHECK(verdicts["caught"] > 0);
  CHECK(outcome.status == (verdicts["open"] > 0 ? 1 : 0));
}

TEST_CASE("a run through the RTL receiver has the digest of the plain run") {
  const std::vector<std::string> settings{"system.water_molecules=100", "method.cutoff=6", "machine.torus=[2,2,2]",
                                          GENERATE("machine.link.payload_bytes=16", "machine.link.payload_bytes=2")};
  const json plain = document_of({"run"}, settings);
  const json mixed = document_of({"run", "--rtl", "receiver"}, settings);
  CHECK(mixed.at("rtl").at("cycles").at("receiver") > 0);
  CHECK(mixed.at("check").at("digest").is_string());
  CHECK(mixed.at("check").at("digest") == plain.at("check").at("digest"));
}

TEST_CASE("synth takes a router with deeper buffers than cosim can") {
  const std::vector<std::string> settings{"machine.link.header_bytes=3", "machine.link.payload_bytes=1",
                                          "machine.link.buffer_bytes=400000"};
  CHECK(run_farsim({"cosim", "--block", "router"}, settings).status == 2);
  const json router =
      document_of({"synth", "--block", "router", "--liberty", test::source_dir() / "tests/cost/toy.lib"}, settings)
          .at("blocks")
          .at(0);
  CHECK(router.at("name") == "router");
  CHECK(router.at("logic_gates") > 0);
  CHECK(router.at("memory_bits") >= 8 * 400'000);
  CHECK(router.at("latches") == 0);
}

}  // namespace
}  // namespace farsim
