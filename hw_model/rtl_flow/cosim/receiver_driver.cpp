#include "cosim/receiver_driver.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/errors.hpp"

namespace farsim {
namespace {

std::size_t index_in(const Subgrid& buffer, const Box& part, std::uint32_t word) {
  Int3 place = part.origin + point_at(word, part.size) - buffer.box().origin;
  for (int axis : kAxes) place[axis] = wrap_index(place[axis], buffer.period()[axis]);
  return flat_index(place, buffer.box().size);
}

}  // namespace

ReceiverDriver::ReceiverDriver(Circuit& circuit, const Stalls& stalls) : circuit_(circuit), stalls_(stalls) {
  for (int lane = 0; lane < wide_.bits(); ++lane) packets_.emplace_back(circuit, "packet", lane);
}

bool ReceiverDriver::take(const CountedWrite& write, NodeMemory& memory, std::uint32_t& missing) {
  const TimedWrite timed{write, static_cast<int>(write.first / slots_ % lanes())};
  const auto reports = deliver({&timed, 1}, memory.buffers, [&](CounterId) -> std::uint32_t& { return missing; });
  for (const CounterReport& report : reports) {
    if (report.overrun || report.counter != write.counter) {
      throw CheckError(fmt::format("counter {} passed its target: a packet was doubled or misrouted", report.counter));
    }
  }
  return !reports.empty();
}

std::vector<CounterReport> ReceiverDriver::deliver(std::span<const TimedWrite> writes, std::span<Subgrid> buffers,
                                                   const MissingWords& missing) {
  buffers_ = buffers;
  starts_.assign(1, 0);
  for (const Subgrid& buffer : buffers) starts_.push_back(starts_.back() + buffer.words().size());
  const std::vector<std::vector<TimedWrite>> beats = beats_by_lane(writes);
  std::vector<std::size_t> taken(beats.size());
  std::size_t left = 0;
  for (const auto& queue : beats) left += queue.size();

  const std::size_t beats_in_all = left;

  std::vector<CounterReport> reports;
  // Two quiet cycles show that nothing is left inside.
  for (Cycles now = 0, quiet = 0; quiet < 2; ++now, circuit_.tick()) {
    for (int lane = 0; lane < lanes(); ++lane) {
      const bool is_due = taken[lane] < beats[lane].size() && beats[lane][taken[lane]].due <= now;
      if (packets_[lane].offer(is_due, stalls_)) offer(lane, beats[lane][taken[lane]].write);
    }
    read_memory(missing);
    write_.listen(stalls_);
    done_.listen(stalls_);
    circuit_.settle();

    quiet = left > 0 || write_valid_.is_set() || done_lanes_.is_set() ? 0 : quiet + 1;
    for (int lane = 0; lane < lanes(); ++lane) {
      if (!packets_[lane].taken()) continue;
      ++taken[lane];
      --left;
    }
    if (write_.passes()) write_memory(missing);
    if (!done_.passes()) continue;
    for (int lane = 0; lane < lanes(); ++lane) {
      if (!done_lanes_.item(lane, 1).is_set()) continue;
      const auto counter = static_cast<CounterId>(done_counters_.item(lane, counter_bits_).get());
      reports.push_back({counter, done_overruns_.item(lane, 1).is_set(), now + 1});
    }
    if (reports.size() > beats_in_all) throw CheckError("the receiver repeats its reports");
  }
  return reports;
}

std::vector<std::vector<TimedWrite>> ReceiverDriver::beats_by_lane(std::span<const TimedWrite> writes) const {
  std::vector<std::vector<TimedWrite>> beats(lanes());
  for (TimedWrite beat : writes) {
    const std::uint32_t most = is_wide(*beat.write.payload) ? 1 : slots_;
    const std::uint32_t end = beat.write.first + beat.write.words;
    do {
      beat.write.words = std::min(most, end - beat.write.first);
      beats[beat.lane].push_back(beat);
      beat.write.first += beat.write.words;
    } while (beat.write.first < end);
  }
  return beats;
}

void ReceiverDriver::offer(int lane, const CountedWrite& beat) const {
  const Message& message = *beat.message;
  sizes_.item(lane, sizes_.bits() / lanes()).set(beat.words);
  accumulate_.item(lane, 1).set(message.mode == WriteMode::accumulate ? 1 : 0);
  wide_.item(lane, 1).set(is_wide(*beat.payload) ? 1 : 0);
  counters_.item(lane, counter_bits_).set(beat.counter);
  for (std::uint32_t word = 0; word < beat.words; ++word) {
    const int slot = lane * slots_ + static_cast<int>(word);
    const std::size_t index = index_in(buffers_[message.to], message.part, beat.first + word);
    addresses_.item(slot, address_bits_).set(starts_[message.to] + index);
    set_word(words_, slot, *beat.payload, beat.start + beat.first + word);
  }
}

template <class Visit>
void ReceiverDriver::for_each_written_word(Visit visit) const {
  for (int slot = 0; slot < write_slots_.bits(); ++slot) {
    if (!write_slots_.item(slot, 1).is_set()) continue;
    const std::size_t address = write_addresses_.item(slot, address_bits_).get();
    if (address >= starts_.back()) throw CheckError("the receiver writes outside the node's buffers");
    const auto buffer = std::upper_bound(starts_.begin(), starts_.end(), address) - starts_.begin() - 1;
    visit(slot, Place{&buffers_[buffer].words(), address - starts_[buffer]});
  }
}

void ReceiverDriver::read_memory(const MissingWords& missing) const {
  for_each_written_word([&](int slot, const Place& place) { set_word(write_held_, slot, *place.words, place.index); });
  for (int lane = 0; lane < lanes(); ++lane) {
    if (!write_counts_.item(lane, 1).is_set()) continue;
    held_missing_.item(lane, count_bits_)
        .set(missing(static_cast<CounterId>(write_counters_.item(lane, counter_bits_).get())));
  }
}

void ReceiverDriver::write_memory(const MissingWords& missing) const {
  for_each_written_word([&](int slot, const Place& place) {
    place.words->write(place.index, get_word(write_words_, slot, place.words->bits()));
  });
  for (int lane = 0; lane < lanes(); ++lane) {
    if (!write_counts_.item(lane, 1).is_set()) continue;
    missing(static_cast<CounterId>(write_counters_.item(lane, counter_bits_).get())) =
        static_cast<std::uint32_t>(write_missing_.item(lane, count_bits_).get());
  }
}

void ReceiverDriver::set_word(const Port& port, int slot, const WordArray& words, std::size_t index) const {
  port.slice(slot * word_bits_, words.bits()).set(words[index]);
}

Word ReceiverDriver::get_word(const Port& port, int slot, int bits) const {
  return port.slice(slot * word_bits_, bits).get_signed();
}

}  // namespace farsim
