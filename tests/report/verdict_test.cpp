// What the page says about who wins.

#include "reader.hpp"

namespace farsim::test {
namespace {

const std::string kHop = "machine.link.hop_ns";
const std::string kCells = "#winners .cells";

/// A time of zero stands for a point that cannot work.
void add_point(Table& table, const Json& values, const std::string& solver, double ns) {
  if (ns == 0) return table.add_row(values, "infeasible", "too little memory", nullptr);
  table.add_row(values, "ok", "", made_up_result(solver, ns));
}

void add_design(Table& table, const Json& design, double convolution_ns, double fft_ns) {
  for (const std::string solver : {"convolution", "fft"}) {
    Json values = design;
    values.push_back(solver);
    add_point(table, values, solver, solver == "fft" ? fft_ns : convolution_ns);
  }
}

TEST_CASE_METHOD(Reader, "a comparison's page has the terminal's verdict", "[browser]") {
  require_done("compare small.toml --report both.html");
  open("both.html");
  CHECK(check_page() >= 4);
  CHECK_THAT(text("#headline"), Contains("convolution") && Contains("fft"));
  CHECK_THAT(out, Contains(text("#headline")));
}

TEST_CASE_METHOD(Reader, "a ranking's page repeats the terminal's verdict, its machine and who is not ranked",
                 "[browser]") {
  require_done("compare small.toml --error 2e-2 --set method.grid=8x8x8 --set method.spread.support=4 --report m.html");
  open("m.html");
  CHECK_THAT(text("#headline"), Contains("at an error of 0.02") && Contains("msm"));
  CHECK_THAT(out, Contains(text("#headline")));
  CHECK_THAT(text("#setting"), Contains("2x2x2 torus"));
  CHECK_THAT(text("#warnings"), Contains("spme is not ranked"));
  for (const std::string warning : each("#warnings li", "e.textContent")) CHECK_THAT(err, Contains(warning));
}

TEST_CASE_METHOD(Reader, "a multilevel method wins under its own name", "[browser]") {
  Table table("methods", {{"method.name", "method.solver"}});
  Json msm = made_up_result("convolution", 900);
  msm["config"]["method"]["name"] = "msm";
  table.add_row({"msm", "convolution"}, "ok", "", msm);
  add_design(table, Json::array({"useries"}), 1500, 1200);
  open_table(table);
  CHECK_THAT(text("#headline"), Contains("msm wins; msm 900 ns, fft 1,200 ns, convolution 1,500 ns"));
  CHECK(marks(kCells, "d.text") == json{"1.33×"});
}

TEST_CASE_METHOD(Reader, "the map calls a winner only from 10% on, and none against a point that failed", "[browser]") {
  Table table("duels", {{kHop}, {"method.solver"}});
  int hop = 0;
  for (const double fft : {1101, 1099, 910, 909}) add_design(table, Json::array({++hop}), 1000, fft);
  for (const std::string status : {"infeasible", "failed"}) {
    table.add_row({++hop, "convolution"}, status, "why", nullptr);
    add_point(table, {hop, "fft"}, "fft", 1000);
  }
  open_table(table);
  check_page();
  CHECK(marks(kCells, "d.verdict.split(' (')[0]") == json{"convolution wins", "too close to call", "too close to call",
                                                          "fft wins", "fft wins", "a rival was not run"});
  CHECK(marks(kCells, "d.text") == json{"1.10×", "1.09×", "1.09×", "1.10×", "only", "?"});
}

TEST_CASE_METHOD(Reader, "no method wins against a rival that a sample did not draw", "[browser]") {
  Table table("sample", {{kHop}, {"method.solver"}, {"method.layout"}});
  const auto add = [&](int hop, const std::string& solver, const std::string& layout, double ns) {
    add_point(table, {hop, solver, layout}, solver, ns);
  };
  add(1, "convolution", "pencils", 0);  // The layout that the convolution can use was not drawn.
  add(1, "fft", "pencils", 1000);
  add(2, "convolution", "pencils", 0);
  add(2, "convolution", "streamed", 2000);
  add(2, "fft", "pencils", 1000);  // The FFT's other layout could only widen its lead.
  add(3, "convolution", "streamed", 500);
  add(3, "fft", "pencils", 1000);  // Here that layout might turn the verdict.
  open_table(table);
  CHECK(marks(kCells, "d.verdict.split(' (')[0]") == json{"a rival was not run", "fft wins", "a rival was not run"});
  CHECK_THAT(point_at(kCells + " > *", 0), Contains("1 rival: not drawn"));
  choose("axis." + kHop, "1");
  CHECK_THAT(text("#headline"), Contains("a rival was not run") && !Contains("wins"));
}

TEST_CASE_METHOD(Reader, "nor against one that the sample drew for no design at all", "[browser]") {
  const std::string axes =
      "[sweep.axes]\nmethod.solver = ['convolution', 'fft']\nmethod.layout = ['pencils', 'streamed']\n";
  // The first seed that draws both solvers with the FFT's layout.
  const auto draws_only_pencils = [&](int seed) {
    scratch.write("study.toml", axes + "[sweep.sample]\ncount = 2\nseed = " + std::to_string(seed));
    require_done("sweep small.toml study.toml --out out");
    return read_text(scratch.path() / "out/results.csv").find(",streamed,") == std::string::npos;
  };
  for (int seed = 1; !draws_only_pencils(seed); ++seed) REQUIRE(seed < 60);
  require_done("report out");
  open("out/report.html");
  CHECK_THAT(text("#counts"), Contains("1 ok, 1 infeasible"));
  CHECK_THAT(text("#headline"), Contains("a rival was not run"));
}

TEST_CASE_METHOD(Reader, "machines that move with the solver are judged apart", "[browser]") {
  Table table("together", {{kHop, "method.solver"}});
  add_design(table, Json::array({10}), 1500, 1000);
  add_design(table, Json::array({80}), 2000, 3000);
  add_point(table, {160, "fft"}, "fft", 100);
  open_table(table);
  CHECK(marks(kCells, "d.verdict") == json{"fft wins", "convolution wins", "fft has no rival"});
  CHECK_THAT(text("#headline"), Contains("Of 3 designs"));
}

TEST_CASE_METHOD(Reader, "every cell and panel of the map is there, with its legend and its own reason", "[browser]") {
  Table table("blanks", {{kHop}, {"machine.link.gbps"}, {"machine.memory_kib"}, {"method.solver"}});
  for (const int hop : {10, 20})
    for (const int gbps : {50, 100}) add_design(table, {hop, gbps, 1}, 0, 0);
  add_design(table, {10, 50, 500}, 1000, 2000);
  add_design(table, {20, 50, 500}, 0, 0);
  add_design(table, {10, 100, 500}, 1000, 3000);
  open_table(table);
  check_page();
  CHECK(each("#winners .role-legend", "[...e.querySelectorAll('text')].map(label => label.textContent)") ==
        json::parse(R"([["no point works"], ["convolution wins", "no point here", "no point works"]])"));
  CHECK_THAT(point_at(kCells + " > *", 4), Contains("fft 2,000 ns"));
  CHECK_THAT(point_at(kCells + " > *", 5), Contains("infeasible: too little memory") && !Contains("000 ns"));
  CHECK_THAT(point_at(kCells + " > *", 7), Contains("no point here") && !Contains("000 ns"));

  choose("axis.machine.memory_kib", "1");
  CHECK_THAT(text("#winners"), Contains("No point here works") && !Contains("an axis"));
  choose("axis.machine.memory_kib", "all");
  choose("axis.method.solver", "fft");
  CHECK_THAT(text("#winners"), Contains("The filter holds method.solver") && !Contains("an axis"));
}

TEST_CASE_METHOD(Reader, "a map of many values keeps its ratios, and no two labels read alike", "[browser]") {
  Table table("wide", {{"machine.link.gbps"}, {"label"}, {"method.solver"}});
  const std::string padding = " of the same long-winded name ";
  for (int i = 0; i < 12; ++i) {
    for (const std::string& label : {"one" + padding + "A" + padding, "one" + padding + "B" + padding, "two" + padding})
      add_design(table, {1228.8 + 0.4 * i, label}, 1000, 2000);
  }
  for (const int width : {1280, 400}) {
    set_width(width);
    open_table(table);
    CHECK(each("#winners .ratios text", "e.textContent") == json(Words(36, "2.00×")));
    const json labels = each("#winners .role-axis-label", "[...new Set([...e.children].map(e => e.textContent))]");
    CHECK(labels.at(0).size() == 12);
    CHECK(labels.at(0).at(0) == "1228.8");
    CHECK(labels.at(0).at(1) == "1229.2");
    CHECK(labels.at(1).size() == 3);
  }
}

TEST_CASE_METHOD(Reader, "a map too fine for ratios says so", "[browser]") {
  Table table("fine", {{kHop}, {"method.solver"}});
  for (int hop = 1; hop <= 40; ++hop) add_design(table, Json::array({hop}), 1000, 2000);
  open_table(table);
  CHECK_THAT(text("#winners .note"), Contains("too small for their ratios"));
  CHECK_THAT(point_at(kCells + " > *", 20), Contains("hop_ns = 21") && Contains("fft 2,000 ns"));
}

TEST_CASE_METHOD(Reader, "a method that breaks a limit loses", "[browser]") {
  Table table("limit", {{"method.solver"}});
  table.add_row({"convolution"}, "ok", "", made_up_result("convolution", 1000, 1e-2));
  table.add_row({"fft"}, "ok", "", made_up_result("fft", 2000, 1e-3));
  open_table(table);
  CHECK_THAT(text("#headline"), Contains("convolution wins"));
  choose("limit.error.total", "5e-3");
  CHECK_THAT(text("#headline"), Contains("fft wins"));
  CHECK_THAT(point_at(kCells + " > *", 0), Contains("outside the limits"));
}

}  // namespace
}  // namespace farsim::test
