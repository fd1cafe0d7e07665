#pragma once

#include <array>
#include <nlohmann/json.hpp>

#include "support/process.hpp"

namespace farsim::test {

/// A headless Chromium with no network, driven by the DevTools protocol over a socket pair.
class Browser {
 public:
  Browser();
  ~Browser();
  Browser(const Browser&) = delete;
  Browser& operator=(const Browser&) = delete;

  /// Returns when the page has loaded. The two lists start afresh.
  void open(const std::filesystem::path& page, const std::string& fragment = "");
  /// The value of a JavaScript expression in the page. Throws if it does.
  nlohmann::json evaluate(const std::string& expression);
  /// Any command of the protocol.
  nlohmann::json call(const std::string& method, const nlohmann::json& parameters = nlohmann::json::object());

  std::vector<std::string> complaints;  ///< Uncaught exceptions, and all that reached the console.
  std::vector<std::string> requests;    ///< Every address that was asked for, but for data: and blob: ones.

 private:
  nlohmann::json next_message();

  ScratchDir profile_;
  std::array<int, 2> sockets_{};
  std::optional<Process> process_;
  std::string session_;
  std::string received_;
  int calls_ = 0;
};

}  // namespace farsim::test
