#include "network/credits.hpp"

namespace farsim {

void Credits::reset() {
  in_hand_.fill(slots_);
  ran_out_ = 0;
  returning_.reset();
}

void Credits::count_mail(Time now) {
  // Without a branch, since it could not be guessed.
  Credit* kept = mail_.begin();
  for (const Credit credit : mail_) {
    const std::int64_t is_late =
        static_cast<std::int64_t>(static_cast<std::uint64_t>((now - credit.time).count()) >> 63);
    in_hand_[credit.channel] += static_cast<int>(1 - is_late);
    *kept = credit;
    kept += is_late;
  }
  mail_.end_at(kept);
}

void Credits::sort_mail() {
  if (!returning_) returning_ = std::make_unique<Queues>();
  for (const Credit& credit : mail_) (*returning_)[credit.channel][credit.source].push(credit);
  mail_.clear();
}

void Credits::collect(unsigned channel, Time now) {
  sort_mail();
  for (TimedQueue<Credit>& queue : (*returning_)[channel]) {
    for (; queue.front().time <= now; queue.pop()) ++in_hand_[channel];
  }
}

}  // namespace farsim
