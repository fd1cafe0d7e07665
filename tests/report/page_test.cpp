// The page as a whole: what it holds, its filters and address, and the ways in and out.

#include <boost/algorithm/string/replace.hpp>

#include "reader.hpp"
#include "report/report.hpp"

namespace farsim::test {
namespace {

const json kHostileLabels = {"=1+1", "a,\"b\"",   "<script>",   "$(x)", "</script><img src=x onerror=alert(1)>",
                             "<!--", "__proto__", "'+datum.x+'"};

Table five_designs() {
  Table table("five", {{"label"}});
  table.add_row({"small"}, "ok", "", made_up_result("fft", 1000, 1e-3, 1e5));
  table.add_row({"beaten"}, "ok", "", made_up_result("fft", 950, 1e-2, 3e5));
  table.add_row({"fast"}, "ok", "", made_up_result("convolution", 80, 1e-2, 2e5));
  table.add_row({"wrong"}, "overflow", "a sum left its format", made_up_result("fft", 1, 1e-9, 1));
  table.add_row({"huge"}, "infeasible", "too little memory", nullptr);
  return table;
}

TEST_CASE("a page holds its data and scripts, and users' text opens no element in it") {
  Table table("</script><b>title", {{"label"}});
  table.add_row(Json::array({"<b>label"}), "ok", "", made_up_result("fft", 1234.5));
  const std::string page = sweep_page(table);
  for (const char* text : {"1234.5", "data-part=\"vega", "\\u003cb>label"}) CHECK(page.find(text) != std::string::npos);
  for (const char* text : {"<b>title", "<b>label", "<script src"}) CHECK(page.find(text) == std::string::npos);
}

TEST_CASE_METHOD(Reader, "the browser notices a page's errors and requests", "[browser]") {
  browser.open(scratch.write("bad.html", "<script>console.error(1); absent();</script><img src='absent.png'>"));
  CHECK(browser.complaints.size() >= 2);
  CHECK(browser.requests.size() == 2);
}

TEST_CASE_METHOD(Reader, "a sweep's page has data in every plot and units on its axes, and fits 400 pixels",
                 "[browser]") {
  open_sweep(
      "[sweep.axes]\nmachine.link.hop_ns = [10, 80]\nmachine.memory_kib = [1, 500]\n"
      "method.solver = ['convolution', 'fft']");
  check_page();
  for (const std::string section : {"winners", "trends", "fronts", "breakdown", "story"})
    CHECK_FALSE(each('#' + section + " svg", "0").empty());
  CHECK_THAT(text("#counts"), Contains("8 points") && Contains("4 infeasible"));
  CHECK_THAT(text("#trends svg"), Contains("machine.link.hop_ns (ns)") && Contains("latency (ns)"));
  CHECK_THAT(text("#reasons"), Contains("4 infeasible") && Contains("memory"));
  CHECK(text("#warnings").empty());

  set_width(400);
  open("out/report.html");
  check_page();
  CHECK(browser.evaluate("document.documentElement.scrollWidth") <= 400);
  CHECK(each(".frame", "e.scrollWidth - e.clientWidth") == each(".frame", "0"));
  CHECK(each(".reason div", "e.getBoundingClientRect().right <= 400 && e.textContent.includes('memory')") ==
        json{true, true, true, true});
}

TEST_CASE_METHOD(Reader, "a sweep of one point has a page, and so has one with no point that works", "[browser]") {
  open_sweep("");
  CHECK(check_page() >= 2);
  open_sweep("machine.memory_kib = 1");
  CHECK(check_page() == 0);
  CHECK_THAT(text("#headline"), Contains("nothing to plot"));
  Table table("not begun", {{"machine.link.hop_ns"}, {"method.solver"}});
  table.unfinished = 4;
  open_table(table);
  CHECK(check_page() == 0);
  CHECK_THAT(text("#counts"), Contains("4 more, not finished"));
}

TEST_CASE_METHOD(Reader, "a folder from the first release opens whole", "[browser]") {
  require_done("report " + (source_dir() / "tests/sweep/format1/out").string() + " --out old.html");
  open("old.html");
  check_page();
  for (const std::string section : {"winners", "trends", "fronts", "breakdown", "story"})
    CHECK_FALSE(each('#' + section + " svg", "0").empty());
  CHECK_THAT(text("#counts"), Contains("8 points: 4 ok, 4 infeasible"));
  CHECK_THAT(text("#warnings"), Contains("Another build"));
  click(".opener button", 4);
  CHECK(listed("#figures", "latency (ns)") == json{"1,615.2"});
  CHECK(bash(text(".command pre")) == 0);
  click(".opener button", 1);
  CHECK_THAT(text("#story"), Contains("memory") && Contains("keeps no settings"));
}

TEST_CASE_METHOD(Reader, "users' text stays text in the page, in a saved plot and in CSV", "[browser]") {
  open_sweep("sweep.axes.label = " + kHostileLabels.dump());
  check_page();
  CHECK(cells("label") == kHostileLabels);
  CHECK(each("img", "0").empty());
  CHECK_THAT(download("#trends .svg"), Contains("&lt;script") && !Contains("<script") && !Contains("<img"));
  CHECK_THAT(download("#csv"), Contains("\n'=1+1,ok,") && Contains("\n\"a,\"\"b\"\"\",ok,"));
  for (const std::string label : {"a,\"b\"", "__proto__"}) {
    choose("axis.label", label);
    CHECK(cells("label") == json{label});
  }
}

TEST_CASE_METHOD(Reader, "a Pareto front holds the points that none beats, and the table sorts by number",
                 "[browser]") {
  open_table(five_designs());
  CHECK(marks("#fronts figure:first-child .rings", "[d.x, d.y]") == json{{1e-3, 1000}, {1e-2, 80}});
  CHECK(marks("#fronts figure:last-child .rings", "[d.x, d.y]") == json{{1e5, 1000}, {2e5, 80}});
  click("[id='sort.timing.total_ns']");
  CHECK(cells("label") == json{"wrong", "fast", "beaten", "small", "huge"});
  click("[id='sort.timing.total_ns']");
  CHECK(cells("label") == json{"small", "beaten", "fast", "wrong", "huge"});
}

TEST_CASE_METHOD(Reader, "a field's declared goal turns its limit and its front round", "[browser]") {
  std::string page = sweep_page(five_designs());
  boost::replace_first(page, R"(the run uses","goal":"least")", R"(the run uses","goal":"most")");
  open(scratch.write("page.html", page));
  CHECK(marks("#fronts figure:last-child .rings", "[d.x, d.y]") == json{{3e5, 950}, {2e5, 80}});
  choose("limit.cost.logic_gates", "200,000");
  CHECK(cells("label") == json{"beaten", "fast"});
}

TEST_CASE_METHOD(Reader, "whole steps are ranked by the mean step, whatever their period", "[browser]") {
  Table table("steps", {{"step.far_every"}});
  for (const auto& [steps, ns] : {std::pair{1, 2700}, {4, 2160}}) {
    Json result = made_up_result("fft", steps * ns);
    result["step"] = {{"mean_ns", ns}, {"us_per_day", 216'000 / ns}};
    table.add_row({steps}, "ok", "", result);
  }
  open_table(table);
  CHECK(text("#headline") == "The fastest point takes 2,160 ns a step, or 100 µs a day (step.far_every = 4).");
  choose("limit.step.us_per_day", "90");
  CHECK(cells("step.far_every") == json{"4"});
}

TEST_CASE_METHOD(Reader, "a search's page has each system's fronts against area and power, and opens on its choice",
                 "[browser]") {
  Table table("search", {{"design"}, {"system"}});
  const std::array<std::array<double, 3>, 3> ns_mm2_watts{{{900, 40, 18}, {800, 44, 17}, {700, 50, 20}}};
  for (int design = 1; design <= 3; ++design) {
    for (const int system : {1, 2}) {
      const auto [ns, mm2, watts] = ns_mm2_watts.at(design - 1);
      Json result = made_up_result("fft", system * ns);
      result["cost"]["area_mm2"] = mm2;
      result["power"]["node_watts"] = watts;
      table.add_row({design, system}, "ok", "", result);
    }
  }
  table.outcome = {{"choice", 2}, {"verdict", "The second."}};
  open_table(table);
  check_page();
  CHECK(text("#headline") == "The second.");
  CHECK(text("#story h3") == "design = 2, system = 1");
  CHECK(marks("#fronts figure:first-child .rings", "[d.x, d.y]") == json{{40, 900}, {44, 800}, {50, 700}});
  CHECK(marks("#fronts figure:last-child .rings", "[d.x, d.y]") == json{{17, 1600}, {20, 1400}});
  CHECK(marks("#fronts .choice", "[d.x, d.y]") == json{{44, 800}, {17, 800}, {44, 1600}, {17, 1600}});
  choose("limit.cost.area_mm2", "45");
  choose("limit.power.node_watts", "17.5");
  CHECK(cells("design") == json{"2", "2"});
}

TEST_CASE_METHOD(Reader, "limits and the status narrow the page, and the counts follow", "[browser]") {
  open_table(five_designs());
  choose("status", "not ok");
  CHECK(cells("label") == json{"wrong", "huge"});
  CHECK_THAT(text("#counts"), Contains("2 of 5 points (status not ok): 1 overflow, 1 infeasible"));
  choose("status", "ok");
  choose("limit.error.total", "1e-2");
  choose("limit.timing.total_ns", "950");
  CHECK(cells("label") == json{"beaten", "fast"});
  CHECK(marks("#trends .dots", "d.y") == json{950, 80});
  choose("limit.timing.total_ns", "soon");
  CHECK_THAT(text("#filters"), Contains("Not applied"));
  CHECK(cells("label").size() == 3);
  click("#clear");
  CHECK(cells("label").size() == 5);
}

TEST_CASE_METHOD(Reader, "after Back the menus show the filter that the page applies", "[browser]") {
  open_table(five_designs());
  const auto go_back_to = [&](const std::string& label) {
    const json history = browser.call("Page.getNavigationHistory");
    const json& entry = history.at("entries").at(history.at("currentIndex").get<std::size_t>() - 1);
    browser.call("Page.navigateToHistoryEntry", {{"entryId", entry.at("id")}});
    REQUIRE(eventually([&] { return each("[id='axis.label']", "e.selectedOptions[0].text") == json{label}; }));
    settle();
  };
  choose("axis.label", "fast");
  choose("axis.label", "small");
  go_back_to("fast");
  CHECK(cells("label") == json{"fast"});
  CHECK_THAT(text("#counts"), Contains("1 of 5 points"));

  browser.call("Page.navigate", {{"url", "about:blank"}});
  REQUIRE(eventually([&] { return each("h1", "0").empty(); }));
  go_back_to("fast");
  CHECK(cells("label") == json{"fast"});
  go_back_to("all");
  CHECK(cells("label").size() == 5);
}

TEST_CASE_METHOD(Reader, "the address restores the filters, the zoom, the order and the points", "[browser]") {
  open_table(five_designs());
  choose("status", "ok");
  click("[id='sort.cost.logic_gates']");
  click("#hold");
  click(".opener button", 0);
  CHECK(marks("#trends .dots", "d.y").size() == 3);
  const auto [x, y] = place_of("#trends .dots > *", 2);
  mouse("Moved", {x - 20, y - 8});
  mouse("Pressed", {x - 20, y - 8});
  mouse("Moved", {x + 20, y + 8});
  mouse("Released", {x + 20, y + 8});
  settle();
  CHECK(marks("#trends .dots", "d.y") == json{80});

  const std::string seen = text("header") + text("main");
  open("page.html", browser.evaluate("location.hash"));
  CHECK(text("header") + text("main") == seen);
  open("page.html", "#axis.label=3&status=x&point=y&points.sort=z&trends.zoom.label.timing.total_ns=1_0_a");
  check_page();
  CHECK(cells("label").size() == 5);
  CHECK_THAT(text("#story"), Contains("a point that this page does not have"));
}

TEST_CASE_METHOD(Reader, "the keyboard reads a plot, opens a point and keeps its place in a menu", "[browser]") {
  open_table(five_designs());
  for (int presses = 0; presses < 40 && each("#trends .frame:focus", "0").empty(); ++presses) press("Tab", 9);
  press("ArrowRight", 39);
  press("ArrowRight", 39);
  CHECK_THAT(text("#readout"), Contains("label = beaten") && Contains("latency: 950 ns"));
  press("Enter", 13);
  CHECK(text("#story h3") == "label = beaten");
  CHECK(text(":focus") == "One point in full");

  each("[id='trends.figure']", "e.focus()");
  press("ArrowDown", 40);
  press("ArrowDown", 40);
  CHECK_THAT(text("#trends svg"), Contains("logic of a node against label"));
}

TEST_CASE_METHOD(Reader, "a saved plot has its legend and its filters, and the CSV the filtered rows", "[browser]") {
  open_table(five_designs());
  choose("status", "ok");
  CHECK_THAT(download("#fronts .svg"), Catch::StartsWith("<svg") && Contains(">convolution<") && Contains(">fft<") &&
                                           Contains(">Pareto front<") && Contains("latency (ns)") &&
                                           Contains("status ok"));
  const std::string png = download("#fronts .png");
  REQUIRE(png.starts_with("\x89PNG"));
  const auto byte = [&](std::size_t place) { return static_cast<unsigned char>(png.at(place)); };
  CHECK(256 * byte(18) + byte(19) > 1800);  // Its width: 300 to the inch across a page.

  choose("limit.timing.total_ns", "950");
  scratch.write("saved.csv", download("#csv"));
  bash("cut -d, -f1-4 saved.csv");
  CHECK(out == "label,status,reason,timing.total_ns\nbeaten,ok,,950\nfast,ok,,80\n");
}

TEST_CASE_METHOD(Reader, "a page of 2,000 points keeps its extremes, narrows them, and prints every row", "[browser]") {
  Table table("large", {{"machine.link.hop_ns"}, {"machine.link.gbps"}, {"machine.clock_ghz"}, {"method.solver"}});
  for (int i = 0; i < 2000; ++i) {
    const int hop = 1 + i / 100, gbps = 1 << (i / 10 % 10), clock = 1 + i / 2 % 5;
    const std::string solver = i % 2 == 0 ? "convolution" : "fft";
    const double ns = 100.0 / clock + (i % 2 == 0 ? 12 * hop + 9000.0 / gbps : 24 * hop + 3000.0 / gbps);
    table.add_row({hop, gbps, clock, solver}, "ok", "", made_up_result(solver, ns, 1e-3 / clock, 1e6 * clock));
  }
  open_table(table);
  CHECK(check_page() >= 10);
  const std::vector<double> drawn = marks("#trends figure:last-child .dots", "d.y");
  REQUIRE_FALSE(drawn.empty());
  CHECK(std::ranges::min(drawn) == Approx(20 + 12 + 9000.0 / 512).epsilon(0.06));  // Within a dot's width.
  CHECK(std::ranges::max(drawn) == Approx(100 + 240 + 9000).epsilon(0.06));
  choose("axis.machine.link.hop_ns", "3");
  check_page();
  CHECK(cells("machine.link.hop_ns") == json(Words(50, "3")));

  browser.evaluate(R"(addEventListener('beforeprint', () => window.printed = [
      document.querySelectorAll('tr.point').length, document.querySelectorAll('details:not([open])').length]))");
  browser.call("Page.printToPDF", {{"pageRanges", "1"}});
  CHECK(browser.evaluate("printed") == json{100, 0});
  set_width(1000);  // The table's pages lie on their side.
  browser.call("Emulation.setEmulatedMedia", {{"media", "print"}});
  const json cut_off = each(".frame, .scroll, .pair > *, pre",
                            "e.scrollWidth > e.clientWidth + 1 || e.scrollHeight > e.clientHeight + 1");
  browser.call("Emulation.setEmulatedMedia", {{"media", ""}});
  CHECK(std::count(cut_off.begin(), cut_off.end(), true) == 0);
}

}  // namespace
}  // namespace farsim::test
