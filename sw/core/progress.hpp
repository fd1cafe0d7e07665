#pragma once

#include <functional>
#include <string_view>

namespace farsim {

/// Reports which long work is under way, and the share of it that is done. It is called on the caller's thread only.
class Progress {
 public:
  using Listener = std::function<void(std::string_view work, double share)>;

  Progress() = default;
  explicit Progress(Listener listener) : listener_(std::move(listener)) {}

  void operator()(std::string_view work, double share) const {
    if (listener_) listener_(work, share);
  }

 private:
  Listener listener_;
};

}  // namespace farsim
