#include <catch2/catch.hpp>

#include "browser.hpp"
#include "report/report.hpp"
#include "support/shell.hpp"

namespace farsim::test {
namespace {

using Catch::Contains;
using nlohmann::json;

/// Starting one takes longer than all the pages do.
Browser& shared_browser() {
  static Browser browser;
  return browser;
}

struct Reader : Shell {
  void require_done(const std::string& arguments) {
    const int status = farsim(arguments);
    CAPTURE(err);
    REQUIRE(status == 0);
  }

  void open_sweep(const std::string& study) {
    scratch.write("study.toml", study);
    require_done("sweep small.toml study.toml --out out");
    require_done("report out");
    browser.open(scratch.path() / "out/report.html");
  }
  void open_table(const Table& table) { browser.open(scratch.write("page.html", report_page(table))); }

  /// A list of `value` for each element `e` that the selector finds.
  json each(const std::string& selector, const std::string& value) {
    return browser.evaluate("[...document.querySelectorAll('" + selector + "')].map(e => " + value + ")");
  }
  std::string text(const std::string& id) { return each('#' + id, "e.textContent").at(0); }
  json cells(int column) { return each("tbody tr", "e.cells[" + std::to_string(column) + "].textContent"); }
  json first_data_sets(const std::string& section, const std::string& value) {
    return each('#' + section + " canvas", "Chart.getChart(e).data.datasets[0].data.map(p => " + value + ")");
  }
  void choose(const std::string& menu, int option) {
    each(menu, "(e.selectedIndex = " + std::to_string(option) + ", e.dispatchEvent(new Event('change')))");
  }

  /// Returns how many plots there are.
  std::size_t check_page() {
    // A mark counts if it has numbers, and lies inside a plot that has some size.
    const json marks = each("canvas", R"((chart => chart.data.datasets.flatMap((set, i) =>
        chart.getDatasetMeta(i).data.filter(({x, y, skip}, n) => !skip && set.data[n] !== null &&
            chart.chartArea.width > 100 && chart.isPointInArea({x, y}))).length)(Chart.getChart(e)))");
    for (const json& count : marks) CHECK(count > 0);
    CHECK_THAT(std::string(browser.evaluate("document.body.innerText")),
               !Contains("NaN") && !Contains("undefined") && !Contains("Infinity"));
    CHECK_THAT(browser.complaints, Catch::Equals(Words{}));
    CHECK(browser.requests.size() == 1);  // The page itself.
    return marks.size();
  }

  Browser& browser = shared_browser();
};

Json made_up_result(const std::string& solver, double ns, double error = 1e-3, double gates = 1e6) {
  return {{"timing",
           {{"total_ns", ns},
            {"phase_ns", {{"spread", ns / 4}, {"grid", 3 * ns / 4}}},
            {"critical_path_ns", {{"arithmetic", ns / 2}, {"hop_latency", ns / 2}}}}},
          {"error", {{"total", error}}},
          {"cost", {{"logic_gates", gates}}},
          {"config", {{"method", {{"name", "useries"}, {"solver", solver}}}}}};
}

TEST_CASE("a page holds its data and scripts, and users' text opens no element in it") {
  Table table("</script><b>title", {{"label"}});
  table.add_row(Json::array({"<b>label"}), "ok", "", made_up_result("fft", 1234.5));
  const std::string page = report_page(table);
  CHECK(page.find("1234.5") != std::string::npos);
  CHECK(page.find("Chart.js v") != std::string::npos);
  CHECK(page.find("\\u003cb>label") != std::string::npos);
  for (const char* text : {"<b>title", "<b>label", "<script src"}) CHECK(page.find(text) == std::string::npos);
}

TEST_CASE_METHOD(Reader, "the browser notices a page's errors and requests", "[browser]") {
  browser.open(scratch.write("bad.html", "<script>console.error(1); absent();</script><img src='absent.png'>"));
  CHECK(browser.complaints.size() >= 2);
  CHECK(browser.requests.size() == 2);
}

TEST_CASE_METHOD(Reader, "a sweep's page has data in every plot, units on its axes, no error and no request",
                 "[browser]") {
  open_sweep(
      "[sweep.axes]\nmachine.link.hop_ns = [10, 80]\nmachine.memory_kib = [1, 500]\n"
      "method.solver = ['convolution', 'fft']");
  check_page();
  for (const std::string section : {"winners", "trends", "pareto", "breakdown"})
    CHECK_FALSE(each('#' + section + " canvas", "0").empty());
  CHECK_THAT(text("counts"), Contains("8 points") && Contains("4 infeasible"));
  CHECK(each("#trends canvas", "['x', 'y'].map(side => Chart.getChart(e).options.scales[side].title.text)").at(0) ==
        json::array({"link.hop_ns (ns)", "latency (ns)"}));
  CHECK_THAT(text("points"), Contains("memory"));
}

TEST_CASE_METHOD(Reader, "a sweep of one point has a page, and so has one with no point that works", "[browser]") {
  open_sweep("");
  CHECK(check_page() >= 2);
  open_sweep("machine.memory_kib = 1");
  CHECK(check_page() == 0);
  CHECK_THAT(text("headline"), Contains("nothing to plot"));
}

TEST_CASE_METHOD(Reader, "compare writes the same kind of page", "[browser]") {
  require_done("compare small.toml --report both.html");
  browser.open(scratch.path() / "both.html");
  CHECK(check_page() >= 4);
  CHECK_THAT(text("headline"), Contains("convolution") && Contains("fft"));
  CHECK_THAT(out, Contains(text("headline")));
}

TEST_CASE_METHOD(Reader, "a ranking's page repeats the terminal's verdict, its machine and who is not ranked",
                 "[browser]") {
  require_done("compare small.toml --error 2e-2 --set method.grid=8x8x8 --set method.spread.support=4 --report m.html");
  browser.open(scratch.path() / "m.html");
  CHECK_THAT(text("headline"), Contains("at an error of 0.02") && Contains("msm"));
  CHECK_THAT(out, Contains(text("headline")));
  CHECK_THAT(text("setting"), Contains("2x2x2 torus"));
  CHECK_THAT(text("warnings"), Contains("kgse is not ranked"));
  for (const std::string warning : each("#warnings li", "e.textContent")) CHECK_THAT(err, Contains(warning));
}

TEST_CASE_METHOD(Reader, "users' text stays text in the page", "[browser]") {
  const json labels = {"=1+1", "a,\"b\"",  "<script>", "$(x)", "</script><img src=x onerror=alert(1)>",
                       "<!--", "__proto__"};
  open_sweep("sweep.axes.label = " + labels.dump());
  check_page();
  CHECK(cells(0) == labels);
  CHECK(each("img", "0").empty());
}

TEST_CASE_METHOD(Reader, "the map calls a winner only from 10% on, and none against a point that failed", "[browser]") {
  Table table("duels", {{"machine.link.hop_ns"}, {"method.solver"}});
  int hop = 0;
  for (const double fft : {1101, 1099, 910, 909})
    for (const std::string solver : {"convolution", "fft"})
      table.add_row({hop++ / 2, solver}, "ok", "", made_up_result(solver, solver == "fft" ? fft : 1000));
  for (const std::string status : {"infeasible", "failed"}) {
    table.add_row({++hop, "convolution"}, status, "why", nullptr);
    table.add_row({hop, "fft"}, "ok", "", made_up_result("fft", 1000));
  }
  open_table(table);
  check_page();
  CHECK(first_data_sets("winners", "p.verdict").at(0) == json{"convolution", "close", "close", "fft", "fft"});
}

TEST_CASE_METHOD(Reader, "a Pareto front holds the points that none beats, and the table sorts by number",
                 "[browser]") {
  Table table("front", {{"label"}});
  table.add_row({"small"}, "ok", "", made_up_result("fft", 1000, 1e-3, 1e5));
  table.add_row({"beaten"}, "ok", "", made_up_result("fft", 950, 1e-2, 3e5));
  table.add_row({"fast"}, "ok", "", made_up_result("fft", 80, 1e-2, 2e5));
  table.add_row({"wrong"}, "overflow", "why", made_up_result("fft", 1, 1e-9, 1));
  open_table(table);
  CHECK(first_data_sets("pareto", "p.row.label") ==
        json::parse(R"([["small", "fast"], ["small", "fast"], ["small"]])"));
  each("th[title=\"timing.total_ns\"] button", "e.click()");
  CHECK(cells(0) == json{"wrong", "fast", "beaten", "small"});
  each("th[title=\"timing.total_ns\"] button", "e.click()");
  CHECK(cells(0) == json{"small", "beaten", "fast", "wrong"});
}

TEST_CASE_METHOD(Reader, "a page of 2,000 points draws them all, and its menus narrow them", "[browser]") {
  Table table("large", {{"machine.link.hop_ns"}, {"machine.link.gbps"}, {"machine.clock_ghz"}, {"method.solver"}});
  for (int i = 0; i < 2000; ++i) {
    const int hop = 1 + i / 100, gbps = 1 << (i / 10 % 10), clock = 1 + i / 2 % 5;
    const std::string solver = i % 2 == 0 ? "convolution" : "fft";
    const double ns = 100.0 / clock + (i % 2 == 0 ? 12 * hop + 9000.0 / gbps : 24 * hop + 3000.0 / gbps);
    table.add_row({hop, gbps, clock, solver}, "ok", "", made_up_result(solver, ns, 1e-3 / clock, 1e6 * clock));
  }
  open_table(table);
  CHECK(check_page() >= 10);
  CHECK(each("#trends canvas", "Chart.getChart(e).data.datasets.flatMap(set => set.data).filter(p => p.row).length")
            .at(0) == 2000);
  choose("#filters label:first-child select", 3);
  check_page();
  CHECK(cells(0) == json(Words(100, "3")));
}

}  // namespace
}  // namespace farsim::test
