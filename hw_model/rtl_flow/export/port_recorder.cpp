#include "export/port_recorder.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/errors.hpp"

namespace farsim {
namespace {

constexpr std::size_t kMostBytes = std::size_t{1} << 30;

BitVector masked(const Port& port, const BitVector& mask) {
  BitVector word = bits_of(port);
  for (std::size_t i = 0; i < word.size(); ++i) word[i] &= mask[i];
  return word;
}

}  // namespace

PortRecorder::PortRecorder(Circuit& circuit, Circuit& twin) : CircuitWatcher(circuit), twin_(twin) {
  for (const WatchedPort& port : ports_) {
    tracks_.push_back({port.name, port.value.bits(), port.is_output, {}, {}});
    twin_ports_.push_back(twin.port(port.name));
  }
  // A circuit that is fresh from its reset would skip the next one.
  circuit.port("rst_ni").set(0);
  circuit.step();
}

void PortRecorder::record_trial(std::int64_t checked_cycles) {
  last_checked_cycle_ = checked_cycles_ + checked_cycles;
  for (WatchedPort& port : ports_) std::ranges::fill(port.read, 0);
}

void PortRecorder::before_edge() {
  if (checked_cycles_ >= last_checked_cycle_) return;
  const std::int64_t bits_before = checked_bits_;
  for (std::size_t i = 0; i < tracks_.size(); ++i) {
    if (!tracks_[i].is_output) record_input(tracks_[i], ports_[i].value, twin_ports_[i]);
  }
  circuit_.settle();
  twin_.settle();
  std::size_t bytes = 0;
  for (std::size_t i = 0; i < tracks_.size(); ++i) {
    if (tracks_[i].is_output) record_output(tracks_[i], ports_[i], twin_ports_[i]);
    bytes += tracks_[i].values.size() + tracks_[i].masks.size();
  }
  if (bytes > kMostBytes)
    throw InputError("a block's vectors would take more than 1 GiB: ask for fewer, or for fewer lanes");
  twin_.made_progress();
  twin_.tick();
  ++cycles_;
  if (checked_bits_ > bits_before) ++checked_cycles_;
}

void PortRecorder::record_input(Track& track, const Port& own, const Port& twin) {
  const BitVector word = bits_of(own);
  for (int bit = 0; bit < track.bits; bit += 32) twin.slice(bit, std::min(32, track.bits - bit)).set(word[bit / 32]);
  track.values += hex_line(word);
}

void PortRecorder::record_output(Track& track, WatchedPort& own, const Port& twin) {
  if (masked(own.value, own.read) != masked(twin, own.read)) std::ranges::fill(own.read, 0);
  track.values += hex_line(masked(own.value, own.read));
  track.masks += hex_line(own.read);
  for (std::uint32_t& marks : own.read) checked_bits_ += std::popcount(std::exchange(marks, 0));
}

}  // namespace farsim
