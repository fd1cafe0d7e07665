#pragma once

#include <functional>

#include "cosim/channel.hpp"
#include "node/receiver.hpp"

namespace farsim {

struct TimedWrite {
  CountedWrite write;
  int lane = 0;
  Cycles due = 0;  ///< From the start of the delivery.
};

struct CounterReport {
  CounterId counter = 0;
  bool overrun = false;
  Cycles cycles = 0;  ///< From the start of the delivery, the report's own cycle included.
};

/// A word or a count of missing words, as one lane changed it.
struct ReceiverWrite {
  Cycles cycle = 0;
  int lane = 0;
  bool adds = false;
  Word held = 0;
  Word arriving = 0;  ///< For a count, the words of this lane's packet.
  Word written = 0;
};

/// Plays links and memory to rtl/node/counted_write_receiver.sv. It does no arithmetic on the words or the counts.
class ReceiverDriver : public Receiver {
 public:
  using MissingWords = std::function<std::uint32_t&(CounterId)>;

  ReceiverDriver(Circuit& circuit, const Stalls& stalls);

  int lanes() const { return static_cast<int>(packets_.size()); }
  /// Offers each lane its packets in order, and runs until the receiver is empty.
  std::vector<CounterReport> deliver(std::span<const TimedWrite> writes, std::span<Subgrid> buffers,
                                     const MissingWords& missing);

  /// Sends the words' addresses, which count from 0, turned left by `rotation` bits and with the bits of `flips`
  /// inverted. So a few words reach every bit of an address, and neighbours differ in any one.
  void scatter_addresses(int rotation, std::uint64_t flips);
  int address_bits() const { return address_bits_; }
  int counter_bits() const { return counter_bits_; }

  /// Those of the last delivery, in their order.
  std::vector<ReceiverWrite> writes_to(BufferId buffer, std::size_t index) const;
  std::vector<ReceiverWrite> writes_to(CounterId counter) const;

  bool take(const CountedWrite& write, NodeMemory& memory, std::uint32_t& missing) override;

 private:
  /// A word of node memory.
  struct Place {
    WordArray* words;
    std::size_t index;
    std::size_t address;
  };

  /// What a lane takes in one cycle: a whole packet, unless that has more words than the lane has slots.
  std::vector<std::vector<TimedWrite>> beats_by_lane(std::span<const TimedWrite> writes) const;
  void offer(int lane, const CountedWrite& beat) const;
  std::uint64_t turned(std::uint64_t address, int bits) const;
  /// Calls visit(slot, place) for each word that the receiver is writing.
  template <class Visit>
  void for_each_written_word(Visit visit) const;
  void read_memory(const MissingWords& missing) const;
  void write_memory(const MissingWords& missing);

  bool is_wide(const WordArray& words) const { return words.bits() > word_bits_; }
  /// A word that is wider than a slot goes on into the slots after it.
  void set_word(const Port& port, int slot, const WordArray& words, std::size_t index) const;
  Word get_word(const Port& port, int slot, int bits) const;

  Circuit& circuit_;
  Stalls stalls_;
  std::vector<InputChannel> packets_;
  OutputChannel write_{circuit_, "write"};
  OutputChannel done_{circuit_, "done"};
  Port sizes_ = circuit_.port("packet_sizes_i");
  Port accumulate_ = circuit_.port("packet_accumulate_i");
  Port wide_ = circuit_.port("packet_wide_i");
  Port counters_ = circuit_.port("packet_counters_i");
  Port addresses_ = circuit_.port("packet_addresses_i");
  Port words_ = circuit_.port("packet_words_i");
  Port write_slots_ = circuit_.port("write_slots_o");
  Port write_addresses_ = circuit_.port("write_addresses_o");
  Port write_held_ = circuit_.port("write_held_i");
  Port write_words_ = circuit_.port("write_words_o");
  Port write_counts_ = circuit_.port("write_counts_o");
  Port write_counters_ = circuit_.port("write_counters_o");
  Port held_missing_ = circuit_.port("write_held_missing_i");
  Port write_missing_ = circuit_.port("write_missing_o");
  Port done_lanes_ = circuit_.port("done_lanes_o");
  Port done_overruns_ = circuit_.port("done_overruns_o");
  Port done_counters_ = circuit_.port("done_counters_o");
  Port write_valid_ = circuit_.port("write_valid_o");
  int slots_ = write_slots_.bits() / wide_.bits();
  int word_bits_ = words_.bits() / write_slots_.bits();
  int address_bits_ = addresses_.bits() / write_slots_.bits();
  int counter_bits_ = counters_.bits() / wide_.bits();
  int count_bits_ = held_missing_.bits() / wide_.bits();

  std::span<Subgrid> buffers_;
  std::vector<std::size_t> starts_;  ///< The address of each buffer, and then the end of the last.
  int rotation_ = 0;
  std::uint64_t flips_ = 0;
  std::vector<const CountedWrite*> last_taken_;  ///< By lane.
  std::vector<std::pair<std::size_t, ReceiverWrite>> word_log_;
  std::vector<std::pair<CounterId, ReceiverWrite>> count_log_;
};

}  // namespace farsim
