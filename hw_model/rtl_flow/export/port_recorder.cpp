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

PortRecorder::PortRecorder(Circuit& circuit, Circuit& twin) : circuit_(circuit), twin_(twin) {
  for (const std::string& name : circuit.port_names()) {
    if (name == "clk_i") continue;
    const Port port = circuit.port(name);
    tracks_.push_back({name, port.bits(), name.ends_with("_o"), {}, {}});
    wires_.push_back({port, twin.port(name), BitVector((port.bits() + 31) / 32)});
  }
  // A circuit that is fresh from its reset would skip the next one.
  circuit.port("rst_ni").set(0);
  circuit.step();
  circuit.watch(this);
}

std::uint32_t* PortRecorder::read_marks(std::string_view port) {
  const auto track = std::ranges::find(tracks_, port, &Track::name);
  return track != tracks_.end() && track->is_output ? wires_[track - tracks_.begin()].read.data() : nullptr;
}

void PortRecorder::record_trial(std::int64_t checked_cycles) {
  last_checked_cycle_ = checked_cycles_ + checked_cycles;
  for (Wires& wires : wires_) std::ranges::fill(wires.read, 0);
}

void PortRecorder::before_edge() {
  if (checked_cycles_ >= last_checked_cycle_) return;
  const std::int64_t bits_before = checked_bits_;
  for (std::size_t i = 0; i < tracks_.size(); ++i) {
    if (!tracks_[i].is_output) record_input(tracks_[i], wires_[i]);
  }
  circuit_.settle();
  twin_.settle();
  std::size_t bytes = 0;
  for (std::size_t i = 0; i < tracks_.size(); ++i) {
    if (tracks_[i].is_output) record_output(tracks_[i], wires_[i]);
    bytes += tracks_[i].values.size() + tracks_[i].masks.size();
  }
  if (bytes > kMostBytes)
    throw InputError("a block's vectors would take more than 1 GiB: ask for fewer, or for fewer lanes");
  twin_.made_progress();
  twin_.tick();
  ++cycles_;
  if (checked_bits_ > bits_before) ++checked_cycles_;
}

void PortRecorder::record_input(Track& track, const Wires& wires) {
  const BitVector word = bits_of(wires.own);
  for (int bit = 0; bit < track.bits; bit += 32)
    wires.twin.slice(bit, std::min(32, track.bits - bit)).set(word[bit / 32]);
  track.values += hex_line(word);
}

void PortRecorder::record_output(Track& track, Wires& wires) {
  if (masked(wires.own, wires.read) != masked(wires.twin, wires.read)) std::ranges::fill(wires.read, 0);
  track.values += hex_line(masked(wires.own, wires.read));
  track.masks += hex_line(wires.read);
  for (std::uint32_t& marks : wires.read) checked_bits_ += std::popcount(std::exchange(marks, 0));
}

}  // namespace farsim
