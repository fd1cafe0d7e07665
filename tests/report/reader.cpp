#include "reader.hpp"

#include <fmt/core.h>

#include "report/report.hpp"

namespace farsim::test {
namespace {

/// Starting one takes longer than most pages do.
Browser& shared_browser() {
  static Browser browser;
  return browser;
}

std::string literal(const std::string& text) { return json(text).dump(); }

std::string element(const std::string& selector, int nth) {
  return fmt::format("document.querySelectorAll({})[{}]", literal(selector), nth);
}

}  // namespace

Reader::Reader() : browser(shared_browser()) { set_width(1280); }

void Reader::require_done(const std::string& arguments) {
  const int status = farsim(arguments);
  CAPTURE(err);
  REQUIRE(status == 0);
}

void Reader::open(const std::string& page, const std::string& fragment) {
  browser.open(scratch.path() / page, fragment);
  settle();
}

void Reader::open_sweep(const std::string& study) {
  scratch.write("study.toml", study);
  require_done("sweep small.toml study.toml --out out");
  require_done("report out");
  open("out/report.html");
}

void Reader::open_table(const Table& table) { open(scratch.write("page.html", sweep_page(table))); }

void Reader::set_width(int pixels) {
  browser.call("Emulation.setDeviceMetricsOverride",
               {{"width", pixels}, {"height", 900}, {"deviceScaleFactor", 1}, {"mobile", false}});
}

void Reader::settle() {
  // Two timers in a row let the events of the last action run first.
  browser.call("Runtime.evaluate",
               {{"expression", "new Promise(done => setTimeout(() => setTimeout(done)))"}, {"awaitPromise", true}});
  const bool settled =
      eventually([&] { return browser.evaluate("document.body.ariaBusy") == "false" || !browser.complaints.empty(); });
  REQUIRE_THAT(browser.complaints, Catch::Equals(Words{}));
  REQUIRE(settled);
}

json Reader::each(const std::string& selector, const std::string& value) {
  return browser.evaluate(fmt::format("[...document.querySelectorAll({})].map(e => {})", literal(selector), value));
}

json Reader::marks(const std::string& selector, const std::string& value) {
  return each(selector + " > *", fmt::format("(d => {})(e.__data__.datum)", value));
}

std::string Reader::text(const std::string& selector) {
  return browser.evaluate(element(selector, 0) + ".textContent");
}

json Reader::cells(const std::string& name) {
  return each("tr.point", fmt::format("e.cells[document.getElementById({}).parentElement.cellIndex].textContent",
                                      literal("sort." + name)));
}

json Reader::listed(const std::string& list, const std::string& name) {
  for (json line : each(list + " tbody tr", "[...e.cells].map(cell => cell.textContent)")) {
    if (line.at(0) != name) continue;
    line.erase(0);
    return line;
  }
  return nullptr;
}

void Reader::choose(const std::string& setting, const std::string& text) {
  browser.evaluate(fmt::format(R"(((e, text) => {{
      e.value = e.options ? [...e.options].find(option => option.text === text).value : text;
      e.dispatchEvent(new Event('change'));
    }})(document.getElementById({}), {}))",
                               literal(setting), literal(text)));
  settle();
}

std::array<double, 2> Reader::place_of(const std::string& selector, int nth) {
  return browser.evaluate(R"((e => {
      e.scrollIntoView({block: 'center', inline: 'center'});
      const {x, y, width, height} = e.getBoundingClientRect();
      return [x + width / 2, y + height / 2];
    })()" + element(selector, nth) +
                          ")");
}

void Reader::mouse(const std::string& action, const std::array<double, 2>& place) {
  browser.call("Input.dispatchMouseEvent", {{"type", "mouse" + action},
                                            {"x", place[0]},
                                            {"y", place[1]},
                                            {"button", action == "Moved" ? "none" : "left"},
                                            {"clickCount", 1}});
}

void Reader::click(const std::string& selector, int nth) {
  const std::array<double, 2> place = place_of(selector, nth);
  for (const char* action : {"Moved", "Pressed", "Released"}) mouse(action, place);
  settle();
}

std::string Reader::point_at(const std::string& selector, int nth) {
  mouse("Moved", place_of(selector, nth));
  return each("#readout", "e.hidden ? '' : e.textContent").at(0);
}

void Reader::press(const std::string& key, int code) {
  for (const char* type : {"keyDown", "keyUp"}) {
    browser.call("Input.dispatchKeyEvent",
                 {{"type", type}, {"key", key}, {"windowsVirtualKeyCode", code}, {"text", key == "Enter" ? "\r" : ""}});
  }
  settle();
}

std::string Reader::download(const std::string& selector) {
  const ScratchDir folder;
  browser.call("Page.setDownloadBehavior", {{"behavior", "allow"}, {"downloadPath", folder.path().string()}});
  click(selector);
  std::filesystem::path saved;
  REQUIRE(eventually([&] {
    for (const auto& file : std::filesystem::directory_iterator(folder.path())) {
      const std::string extension = file.path().extension();
      std::error_code gone;
      if ((extension == ".svg" || extension == ".png" || extension == ".csv") && file.file_size(gone) > 0) saved = file;
    }
    return !saved.empty();
  }));
  return read_text(saved);
}

std::size_t Reader::check_page() {
  const json counts = each(".frame", R"(e.querySelector('canvas') ? e.querySelector('canvas').width :
      [...e.querySelectorAll('.role-mark > path')].filter(mark => {
        const [own, plot] = [mark, e.querySelector('svg')].map(one => one.getBoundingClientRect());
        return mark.__data__.datum.tell && own.width > 0 && own.left >= plot.left && own.right <= plot.right &&
            own.top >= plot.top && own.bottom <= plot.bottom;
      }).length)");
  for (const json& count : counts) CHECK(count > 0);
  CHECK_THAT(text("header") + text("main"),
             !Contains("NaN") && !Contains("undefined") && !Contains("Infinity") && !Contains("null"));
  CHECK_THAT(browser.complaints, Catch::Equals(Words{}));
  CHECK(browser.requests.size() == 1);  // The page itself.
  return counts.size();
}

Json made_up_result(const std::string& solver, double ns, double error, double gates) {
  return {{"timing",
           {{"total_ns", ns},
            {"phase_ns", {{"spread", ns / 4}, {"grid", 3 * ns / 4}}},
            {"critical_path_ns", {{"arithmetic", 0.4 * ns}, {"hop_latency", 0.6 * ns}}}}},
          {"error", {{"total", error}}},
          {"cost", {{"logic_gates", gates}}},
          {"config", {{"method", {{"name", "useries"}, {"solver", solver}}}}}};
}

}  // namespace farsim::test
