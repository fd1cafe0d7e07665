#pragma once

#include <algorithm>
#include <array>
#include <memory>

#include "network/mailbox.hpp"
#include "network/timed_queue.hpp"

namespace farsim {

/// The credits of a router's output channels: those that it holds, and those on their way back to it.
///
/// While credits abound, their times do not matter, and they are only counted. A channel that runs out has them sorted.
class Credits {
 public:
  /// `mail` is where they come back.
  Credits(MailList<Credit>& mail, int slots) : mail_(mail), slots_(slots) { reset(); }

  void reset();

  /// Nothing is taken before `now` from here on.
  void begin_step(Time now) {
    constexpr int kWorthCounting = 32;
    if (any_ran_out()) return sort_mail();
    if (static_cast<int>(mail_.size()) >= std::min(kWorthCounting, slots_ / 2)) count_mail(now);
  }

  bool any_ran_out() const { return ran_out_ != 0; }
  bool ran_out(unsigned channel) const { return in_hand_[channel] == 0; }

  /// From when the router holds a credit; kNever while none is on its way.
  Time available(unsigned channel) const {
    if (!ran_out(channel)) return Time{0};
    return std::min((*returning_)[channel][0].front().time, (*returning_)[channel][1].front().time);
  }

  void take(unsigned channel, Time time) {
    if (in_hand_[channel] <= 1) collect(channel, time);
    if (--in_hand_[channel] == 0) {
      ran_out_ |= 1U << channel;
    } else {
      ran_out_ &= ~(1U << channel);
    }
  }

  /// Takes one, unless it would be the last.
  bool take_if_spare(unsigned channel, Time time) {
    if (in_hand_[channel] <= 1) [[unlikely]] {
      collect(channel, time);
      if (in_hand_[channel] <= 1) return false;
    }
    --in_hand_[channel];
    return true;
  }

 private:
  /// By channel, then by source.
  using Queues = std::array<std::array<TimedQueue<Credit>, 2>, kChannels>;

  void count_mail(Time now);
  void sort_mail();
  void collect(unsigned channel, Time now);

  std::array<int, kChannels> in_hand_{};
  MailList<Credit>& mail_;
  int slots_;
  unsigned ran_out_ = 0;               ///< A bit for each channel.
  std::unique_ptr<Queues> returning_;  ///< Made when first needed.
};

}  // namespace farsim
