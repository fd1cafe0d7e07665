#include "cosim/receiver_driver.hpp"

#include <deque>

#include "core/errors.hpp"

namespace farsim {

ReceiverDriver::ReceiverDriver(Circuit& circuit, const std::map<std::string, std::int64_t>& design, Stalls stalls)
    : circuit_(circuit),
      stalls_(stalls),
      grid_bits_(static_cast<int>(design.at("GridBits"))),
      packet_words_(static_cast<int>(design.at("PayloadBits")) / grid_bits_),
      address_bits_(static_cast<int>(design.at("AddressBits"))),
      writes_(circuit, "write"),
      packets_(circuit.port("packets_i")),
      access_(circuit.port("write_access_o")),
      effect_(circuit.port("write_effect_o")),
      data_(circuit.port("write_data_o")),
      stray_(circuit.port("stray_o")) {
  for (int input = 0; input < circuit.port("packet_valid_i").bits(); ++input)
    inputs_.emplace_back(circuit, "packet", input);
  pace(256);
}

void ReceiverDriver::expect(std::uint32_t id, const Entry& part, int counter, bool adds) {
  std::vector<HostWrite> pieces;
  Entry(part).add(counter, 16).flag(adds).write_to(pieces, HostTable::arrivals, id);
  const Port entry = circuit_.port("load_entry_i");
  for (int bit = 0; bit < entry.bits(); bit += 64, pieces.pop_back())
    entry.slice(bit, std::min(64, entry.bits() - bit)).set(pieces.back().data);
  circuit_.port("load_index_i").set(id);
  circuit_.port("load_i").set(1);
  circuit_.made_progress();
  circuit_.step();
  circuit_.port("load_i").set(0);
}

void ReceiverDriver::offer(const ReceiverPacket& packet) {
  const Port word = packets_.item(packet.input, packets_.bits() / inputs());
  word.slice(0, 32).set(~std::uint64_t{0} * (packet.number % 2));  // The path is no business of the receiver's.
  word.slice(32, 16).set(packet.id);
  word.slice(48, 16).set(packet.number);
  for (int i = 0; i < std::ssize(packet.words); ++i)
    word.slice(64 + i * packet.word_bits, packet.word_bits).set(packet.words[i]);
}

void ReceiverDriver::expand_write(std::vector<ReceiverWord>& words) const {
  const auto count = static_cast<int>(access_.slice(160, 6).get());
  const int bits = access_.slice(166, 1).is_set() ? 64 : grid_bits_;
  if (count == 0 || count * bits > data_.bits() || effect_.slice(16, 6).get() != static_cast<std::uint64_t>(count))
    throw CheckError("the receiver gives an access of " + std::to_string(count) +
                     " words, which it cannot have or does not count");
  std::uint64_t address = access_.slice(0, 24).get();
  for (int i = 0; i < count; ++i) {
    // As in the memory's port, word 0 starts nothing.
    for (int level = 0; level < 2 && i > 0; ++level)
      address += access_.slice(96 + 32 * level + i, 1).get() * access_.slice(48 + 24 * level, 24).get();
    words.push_back({static_cast<std::int64_t>(address % (1U << address_bits_)), data_.item(i, bits).get_signed(),
                     effect_.slice(22, 1).is_set(), static_cast<int>(effect_.slice(0, 16).get()), circuit_.cycle()});
    address += access_.slice(24, 24).get();
  }
}

std::vector<ReceiverWord> ReceiverDriver::pass(std::span<const ReceiverPacket> packets, std::size_t words,
                                               Cycles extra_cycles) {
  std::vector<std::deque<const ReceiverPacket*>> queues(inputs_.size());
  for (const ReceiverPacket& packet : packets) queues[packet.input].push_back(&packet);
  std::vector<ReceiverWord> written;
  for (std::size_t left = packets.size(); left > 0 || written.size() < words || extra_cycles-- > 0;) {
    for (int input = 0; input < inputs(); ++input) {
      if (inputs_[input].offer(!queues[input].empty(), stalls_)) offer(*queues[input].front());
    }
    writes_.listen(stalls_);
    circuit_.settle();
    for (int input = 0; input < inputs(); ++input) {
      if (inputs_[input].taken()) queues[input].pop_front(), --left;
    }
    if (writes_.passes()) expand_write(written);
    if (written.size() > words) throw CheckError("the receiver writes more words than its packets have");
    strays_ += stray_.is_set() ? 1 : 0;
    circuit_.tick();
  }
  for (InputChannel& input : inputs_) input.offer(false, stalls_);
  return written;
}

bool ReceiverDriver::take(const CountedWrite& write, NodeMemory& memory, std::uint32_t& missing) {
  if (write.words > missing) throw CheckError("a counter passed its target: a packet was doubled or misrouted");
  const Box& part = write.message->part;
  Subgrid& buffer = memory.buffers[write.message->to];
  const Box& box = buffer.box();
  const Strides strides = padded_strides(box.size);
  require_fit(padded_words(box.size), address_bits_, "words in a buffer");
  const int bits = buffer.words().bits();
  const bool adds = write.message->mode == WriteMode::accumulate;

  // Words go one by one if the RTL cannot have the config's packets.
  const std::uint32_t number = write.first / packet_words_;
  const auto left = static_cast<std::uint32_t>(part.points() - write.first);
  const bool is_whole = bits == grid_bits_ && write.first % packet_words_ == 0 && number < 1U << 16 &&
                        part.points() < 1 << 20 && write.words == std::min<std::uint32_t>(packet_words_, left);
  const std::uint32_t words = is_whole ? write.words : 1;
  for (std::uint32_t first = write.first; first < write.first + write.words; first += words) {
    const Box own = is_whole ? part : Box{part.origin + point_at(first, part.size), {1, 1, 1}};
    expect(0, part_at(address_in(box, buffer.period(), own.origin), own.size, box.size, bits != grid_bits_), 0, adds);
    ReceiverPacket packet{0, 0, is_whole ? number : 0, {}, bits};
    for (std::uint32_t i = 0; i < words; ++i) packet.words.push_back((*write.payload)[write.start + first + i]);
    for (const ReceiverWord& each : pass({&packet, 1}, words)) {
      const Int3 place{static_cast<int>(each.address % strides[2] % strides[1]),
                       static_cast<int>(each.address % strides[2] / strides[1]),
                       static_cast<int>(each.address / strides[2])};
      buffer.write({box.origin + place, {1, 1, 1}}, &each.word, {},
                   each.adds ? WriteMode::accumulate : WriteMode::overwrite);
    }
  }
  missing -= write.words;
  return missing == 0 && write.words > 0;
}

}  // namespace farsim
