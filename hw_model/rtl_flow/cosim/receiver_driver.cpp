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

template <class Key>
std::vector<ReceiverWrite> entries_for(const std::vector<std::pair<Key, ReceiverWrite>>& log, Key key) {
  std::vector<ReceiverWrite> writes;
  for (const auto& entry : log) {
    if (entry.first == key) writes.push_back(entry.second);
  }
  return writes;
}

}  // namespace

ReceiverDriver::ReceiverDriver(Circuit& circuit, const Stalls& stalls) : circuit_(circuit), stalls_(stalls) {
  for (int lane = 0; lane < wide_.bits(); ++lane) packets_.emplace_back(circuit, "packet", lane);
}

void ReceiverDriver::scatter_addresses(int rotation, std::uint64_t flips) {
  rotation_ = rotation;
  flips_ = flips >> (64 - address_bits_);
}

std::uint64_t ReceiverDriver::turned(std::uint64_t address, int bits) const {
  return (address << bits | address >> (address_bits_ - bits)) & ((std::uint64_t{1} << address_bits_) - 1);
}

std::vector<ReceiverWrite> ReceiverDriver::writes_to(BufferId buffer, std::size_t index) const {
  return entries_for(word_log_, starts_[buffer] + index);
}

std::vector<ReceiverWrite> ReceiverDriver::writes_to(CounterId counter) const {
  return entries_for(count_log_, counter);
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
  std::size_t writes_seen = 0;
  last_taken_.assign(lanes(), nullptr);
  word_log_.clear();
  count_log_.clear();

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
    if (write_.passes()) {
      if (++writes_seen > beats_in_all - left) throw CheckError("the receiver writes more often than packets came");
      write_memory(missing);
    }
    for (int lane = 0; lane < lanes(); ++lane) {
      if (!packets_[lane].taken()) continue;
      last_taken_[lane] = &beats[lane][taken[lane]++].write;
      --left;
    }
    if (!done_.passes()) continue;
    for (int lane = 0; lane < lanes(); ++lane) {
      if (!done_lanes_.item(lane, 1).is_set()) continue;
      const auto counter = static_cast<CounterId>(done_counters_.item(lane, counter_bits_).get());
      reports.push_back({counter, done_overruns_.item(lane, 1).is_set(), now + 1});
    }
    if (reports.size() > beats_in_all || !done_lanes_.is_set()) throw CheckError("the receiver repeats its reports");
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
    addresses_.item(slot, address_bits_).set(turned(starts_[message.to] + index, rotation_) ^ flips_);
    set_word(words_, slot, *beat.payload, beat.start + beat.first + word);
  }
}

template <class Visit>
void ReceiverDriver::for_each_written_word(Visit visit) const {
  for (int slot = 0; slot < write_slots_.bits(); ++slot) {
    if (!write_slots_.item(slot, 1).is_set()) continue;
    const std::size_t address =
        turned(write_addresses_.item(slot, address_bits_).get() ^ flips_, address_bits_ - rotation_);
    if (address >= starts_.back()) {
      throw CheckError(fmt::format("lane {} writes to address {:#x}, outside the node's buffers", slot / slots_,
                                   write_addresses_.item(slot, address_bits_).get()));
    }
    const auto buffer = std::upper_bound(starts_.begin(), starts_.end(), address) - starts_.begin() - 1;
    visit(slot, Place{&buffers_[buffer].words(), address - starts_[buffer], address});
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

void ReceiverDriver::write_memory(const MissingWords& missing) {
  for_each_written_word([&](int slot, const Place& place) {
    ReceiverWrite write{.cycle = circuit_.cycle(),
                        .lane = slot / slots_,
                        .held = (*place.words)[place.index],
                        .written = get_word(write_words_, slot, place.words->bits())};
    const auto word = static_cast<std::uint32_t>(slot % slots_);
    if (const CountedWrite* beat = last_taken_[write.lane]; beat != nullptr && word < beat->words) {
      write.adds = beat->message->mode == WriteMode::accumulate;
      write.arriving = (*beat->payload)[beat->start + beat->first + word];
    }
    word_log_.emplace_back(place.address, write);
    place.words->write(place.index, write.written);
  });
  for (int lane = 0; lane < lanes(); ++lane) {
    if (!write_counts_.item(lane, 1).is_set()) continue;
    const auto counter = static_cast<CounterId>(write_counters_.item(lane, counter_bits_).get());
    for (int other = 0; other < lane; ++other) {
      if (write_counts_.item(other, 1).is_set() &&
          write_counters_.item(other, counter_bits_).get() == write_counters_.item(lane, counter_bits_).get())
        throw CheckError(fmt::format("lanes {} and {} both write counter {}", other, lane, counter));
    }
    const auto count = static_cast<std::uint32_t>(write_missing_.item(lane, count_bits_).get());
    const Word words = last_taken_[lane] == nullptr ? 0 : last_taken_[lane]->words;
    count_log_.push_back({counter, {circuit_.cycle(), lane, false, missing(counter), words, count}});
    missing(counter) = count;
  }
}

void ReceiverDriver::set_word(const Port& port, int slot, const WordArray& words, std::size_t index) const {
  if (slot * word_bits_ + words.bits() > port.bits())
    throw CheckError("the receiver puts a wide word in its last slot");
  port.slice(slot * word_bits_, words.bits()).set(words[index]);
}

Word ReceiverDriver::get_word(const Port& port, int slot, int bits) const {
  return port.slice(slot * word_bits_, bits).get_signed();
}

}  // namespace farsim
