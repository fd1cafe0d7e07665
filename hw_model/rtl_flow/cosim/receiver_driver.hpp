#pragma once

#include "cosim/channel.hpp"
#include "image/entry.hpp"
#include "node/receiver.hpp"

namespace farsim {

/// A packet for the receiver, at one of its inputs.
struct ReceiverPacket {
  int input = 0;
  std::uint32_t id = 0;
  std::uint32_t number = 0;
  std::vector<Word> words;
  int word_bits = 0;
};

/// One word that the receiver gives to memory.
struct ReceiverWord {
  std::int64_t address = 0;
  Word word = 0;
  bool adds = false;
  int counter = 0;
  Cycles cycle = 0;
};

/// The memory's side of rtl/node/receiver.sv: it expands each access, as the write port would.
class ReceiverDriver : public Receiver {
 public:
  /// `design` has the circuit's parameters.
  ReceiverDriver(Circuit& circuit, const std::map<std::string, std::int64_t>& design, Stalls stalls);

  int inputs() const { return static_cast<int>(inputs_.size()); }
  int grid_bits() const { return grid_bits_; }
  int packet_words() const { return packet_words_; }
  int address_bits() const { return address_bits_; }

  /// Says where the words of a message go. Without words, its packets are dropped.
  void expect(std::uint32_t id, const Entry& part, int counter, bool adds);
  /// Sets the least time between packets, in 256ths of a cycle.
  void pace(std::uint32_t interval) { circuit_.port("interval_i").set(interval); }
  /// Offers the packets until all are taken, and waits for that many words and `extra_cycles` more.
  std::vector<ReceiverWord> pass(std::span<const ReceiverPacket> packets, std::size_t words, Cycles extra_cycles = 0);
  std::int64_t strays() const { return strays_; }

  bool take(const CountedWrite& write, NodeMemory& memory, std::uint32_t& missing) override;

 private:
  void offer(const ReceiverPacket& packet);
  void expand_write(std::vector<ReceiverWord>& words) const;

  Circuit& circuit_;
  Stalls stalls_;
  int grid_bits_;
  int packet_words_;
  int address_bits_;
  std::vector<InputChannel> inputs_;
  OutputChannel writes_;
  Port packets_, access_, effect_, data_, stray_;
  std::int64_t strays_ = 0;
};

}  // namespace farsim
