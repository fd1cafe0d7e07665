#include "browser.hpp"

#include <fcntl.h>
#include <sys/socket.h>
#include <unistd.h>

#include <stdexcept>

namespace farsim::test {

using nlohmann::json;

Browser::Browser() {
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets_.data()) != 0) throw std::runtime_error("no socket");
  const timeval patience{180, 0};
  setsockopt(sockets_[0], SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
  std::vector<std::string> words{"chromium",
                                 "--headless",
                                 "--disable-gpu",
                                 "--disable-dev-shm-usage",
                                 "--disable-background-networking",
                                 "--disable-component-update",
                                 "--no-proxy-server",
                                 "--host-resolver-rules=MAP * ~NOTFOUND",
                                 "--window-size=1280,900",
                                 "--remote-debugging-pipe",
                                 "--user-data-dir=" + profile_.path().string()};
  if (geteuid() == 0) words.emplace_back("--no-sandbox");  // Its sandbox refuses root.
  process_.emplace(words, profile_.path(), [&] {
    setenv("HOME", profile_.path().c_str(), 1);
    const int socket = fcntl(sockets_[1], F_DUPFD_CLOEXEC, 5);
    for (const int expected : {3, 4}) dup2(socket, expected);
  });
  close(sockets_[1]);

  const json target = call("Target.createTarget", {{"url", "about:blank"}}).at("targetId");
  session_ = call("Target.attachToTarget", {{"targetId", target}, {"flatten", true}}).at("sessionId");
  for (const std::string domain : {"Page", "Runtime", "Log", "Network"}) call(domain + ".enable");
}

Browser::~Browser() {
  close(sockets_[0]);  // At that it quits.
  process_->wait();
}

void Browser::open(const std::filesystem::path& page, const std::string& fragment) {
  // So that the same page loads afresh. This also takes in what the last page still had to say.
  call("Page.navigate", {{"url", "about:blank"}});
  eventually([&] { return evaluate("location.protocol") == "about:"; });
  complaints.clear();
  requests.clear();
  call("Page.navigate", {{"url", "file://" + page.string() + fragment}});
  if (!eventually(
          [&] { return evaluate("location.protocol === 'file:' && document.readyState === 'complete'") == true; }))
    throw std::runtime_error(page.string() + " does not finish loading");
}

json Browser::evaluate(const std::string& expression) {
  const json answer = call("Runtime.evaluate", {{"expression", expression}, {"returnByValue", true}});
  if (answer.contains("exceptionDetails")) throw std::runtime_error(expression + ": " + answer.dump());
  return answer.at("result").value("value", json());
}

json Browser::call(const std::string& method, const json& parameters) {
  json request = {{"id", ++calls_}, {"method", method}, {"params", parameters}};
  if (!session_.empty()) request["sessionId"] = session_;
  const std::string text = request.dump() + '\0';
  send(sockets_[0], text.data(), text.size(), MSG_NOSIGNAL);
  for (;;) {
    const json message = next_message();
    if (message.contains("error")) throw std::runtime_error(method + ": " + message.dump());
    if (message.value("id", 0) == calls_) return message.at("result");
    const std::string event = message.value("method", "");
    if (event == "Runtime.exceptionThrown" || event == "Runtime.consoleAPICalled" || event == "Log.entryAdded")
      complaints.push_back(message.at("params").dump());
    if (event != "Network.requestWillBeSent") continue;
    const std::string address = message.at("params").at("request").at("url");
    if (!address.starts_with("data:") && !address.starts_with("blob:")) requests.push_back(address);
  }
}

json Browser::next_message() {
  while (received_.find('\0') == std::string::npos) {
    std::array<char, 65536> piece{};
    const ssize_t size = read(sockets_[0], piece.data(), piece.size());
    if (size <= 0) throw std::runtime_error("Chromium does not answer: " + process_->err());
    received_.append(piece.data(), size);
  }
  const std::size_t end = received_.find('\0');
  json message = json::parse(received_.substr(0, end));
  received_.erase(0, end + 1);
  return message;
}

}  // namespace farsim::test
