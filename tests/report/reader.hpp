#pragma once

#include <catch2/catch.hpp>

#include "browser.hpp"
#include "support/shell.hpp"
#include "sweep/table.hpp"

namespace farsim::test {

using Catch::Contains;
using nlohmann::json;

/// Makes pages and reads them as a person does. Each action returns when the page has drawn all its plots.
struct Reader : Shell {
  Reader();

  void require_done(const std::string& arguments);
  void open(const std::string& page, const std::string& fragment = "");
  /// Runs the study over small.toml.
  void open_sweep(const std::string& study);
  void open_table(const Table& table);
  void set_width(int pixels);
  void settle();

  /// A list of `value` for each element `e` that the selector finds.
  json each(const std::string& selector, const std::string& value);
  /// The same for each of a plot's marks, whose data is `d`.
  json marks(const std::string& selector, const std::string& value);
  std::string text(const std::string& selector);
  /// A column of the table of points, by its key or field.
  json cells(const std::string& name);
  /// From a list in the story, the cells beside this name; or null.
  json listed(const std::string& list, const std::string& name);

  /// Picks this text from the menu of a setting, or types it into its field.
  void choose(const std::string& setting, const std::string& text);
  void click(const std::string& selector, int nth = 0);
  /// The middle of an element, after scrolling to it.
  std::array<double, 2> place_of(const std::string& selector, int nth = 0);
  void mouse(const std::string& action, const std::array<double, 2>& place);
  /// What the page says with the pointer on an element.
  std::string point_at(const std::string& selector, int nth);
  void press(const std::string& key, int code);
  /// Clicks, and returns the contents of the file that the browser saves.
  std::string download(const std::string& selector);

  /// Checks that each plot has marks inside it, and that nothing went wrong. Returns how many plots there are.
  std::size_t check_page();

  Browser& browser;
};

/// As much of a result as a page needs.
Json made_up_result(const std::string& solver, double ns, double error = 1e-3, double gates = 1e6);

}  // namespace farsim::test
