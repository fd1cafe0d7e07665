// A measurement that needs a quiet machine, so it runs only on request: see "Size and speed" in docs/report.md.

#include <fmt/core.h>

#include <chrono>
#include <cstdlib>

#include "reader.hpp"

namespace farsim::test {
namespace {

/// Prints the wall time and that of the page's main thread, and returns the first.
double seconds_for(Reader& reader, const char* what, const std::function<void()>& action) {
  const auto thread_seconds = [&] {
    const json answer = reader.browser.call("Performance.getMetrics");
    for (const json& metric : answer.at("metrics")) {
      if (metric.at("name") == "TaskDuration") return metric.at("value").get<double>();
    }
    return 0.0;
  };
  const double before = thread_seconds();
  const auto start = std::chrono::steady_clock::now();
  action();
  const double wall = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  fmt::print("{:<40}{:6.2f} s, and {:.2f} s of the main thread\n", what, wall, thread_seconds() - before);
  return wall;
}

TEST_CASE_METHOD(Reader, "a page of 20,000 points opens within 3 s, and a filter answers within 0.3 s", "[.][speed]") {
  const char* page = std::getenv("FARSIM_PAGE");
  INFO("FARSIM_PAGE must be the absolute path of the page");
  REQUIRE(page != nullptr);
  browser.call("Performance.enable", {{"timeDomain", "threadTicks"}});
  CHECK(seconds_for(*this, "opening, until every plot is drawn", [&] { open(page); }) < 3);
  REQUIRE_THAT(text("#counts"), Contains("20,000 points"));

  for (const auto& filter :
       {std::pair{"limit.timing.total_ns", "2000"}, {"limit.cost.area_mm2", "30"}, {"axis.machine.clock_ghz", "2"}}) {
    const std::string before = text("#counts");
    const std::string change = fmt::format(
        R"(new Promise(done => {{
          Object.assign(document.getElementById('{}'), {{value: '{}'}}).dispatchEvent(new Event('change'));
          requestAnimationFrame(() => done(document.getElementById('counts').textContent));
        }}))",
        filter.first, filter.second);
    json answer;
    CHECK(seconds_for(*this, filter.first, [&] {
            answer = browser.call("Runtime.evaluate", {{"expression", change}, {"awaitPromise", true}});
          }) < 0.3);
    CHECK(answer.at("result").at("value") != before);
    seconds_for(*this, "  then, until every plot is drawn", [&] { settle(); });
  }
}

}  // namespace
}  // namespace farsim::test
