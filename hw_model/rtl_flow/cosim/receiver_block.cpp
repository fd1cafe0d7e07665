// A vector is one word of a packet.

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/errors.hpp"
#include "cosim/block.hpp"
#include "cosim/receiver_driver.hpp"
#include "node/node_cycles.hpp"

namespace farsim {
namespace {

/// The rest of kReceiveCycles are the queue before it, the write port and the counter.
constexpr Cycles kOwnCycles = kReceiveCycles - 1 - MemoryShape::kWriteCycles;

constexpr int kMostPackets = 200;

/// Some messages, each with a counter of its own, and the words that must come of their packets.
class ReceiverTrial {
 public:
  explicit ReceiverTrial(Testbench& bench)
      : rtl(bench.circuit, receiver_block_kind().shape(bench.config).parameters, bench.stalls.fork()),
        bench_(bench),
        ids_(bench.circuit.port("load_index_i").bits()),
        next_id_(static_cast<std::uint32_t>(bench.random.bits())) {}

  /// The message fills `part` of a box that lies anywhere in memory. Without words, they are random.
  void add_message(const Box& part, const Int3& box, bool is_total = false, const WordArray* words = nullptr) {
    Random& random = bench_.random;
    const std::uint32_t id = new_id();
    const int bits = is_total ? 64 : rtl.grid_bits();
    const auto base =
        static_cast<std::int64_t>(random.bits() % ((std::uint64_t{1} << rtl.address_bits()) - padded_words(box)));
    const bool adds = random.between(0, 1) == 0;
    int counter = 0;
    do counter = random.between(0, 0xFFFF);
    while (names_.contains(counter));
    names_[counter] =
        fmt::format("message {} to {} of a box of {} at {}", id, to_string(part.size), to_string(box), base);
    rtl.expect(id, part_at(base + address_in({{}, box}, box, part.origin), part.size, box, is_total), counter, adds);

    // Of a long message, only some packets come: the last, and others at random. Half of those are at the start of a
    // row or a plane, where a division that is slightly off shows.
    const int size = rtl.packet_words();
    const auto count = static_cast<int>(ceil_div<std::int64_t>(part.points(), size));
    std::set<int> numbers{count - 1};
    for (int i = 0; i < std::min(count, kMostPackets); ++i) {
      const int word = random.between(0, static_cast<int>(part.points()) - 1);
      const int step = i % 2 == 0 ? 1 : i % 4 == 1 ? part.size[0] : part.size[0] * part.size[1];
      numbers.insert(count > kMostPackets ? std::max(0, word - word % step + random.between(-1, size - 1)) / size : i);
    }
    numbers.erase(count);
    for (const int number : numbers) {
      ReceiverPacket& packet =
          packets.emplace_back(ReceiverPacket{random_input(), id, static_cast<std::uint32_t>(number), {}, bits});
      for (int index = number * size; index < std::min<std::int64_t>(part.points(), std::int64_t{number + 1} * size);
           ++index) {
        packet.words.push_back(words != nullptr ? (*words)[index] : bench_.random_word(bits));
        expected_[{counter, base + address_in({{}, box}, box, part.origin + point_at(index, part.size))}] = {
            packet.words.back(), adds};
      }
    }
  }

  /// A packet of a multicast that only passes through.
  void add_passing_packet() {
    const std::uint32_t id = new_id();
    rtl.expect(id, part_at(0, {}, {}, false), 0, false);
    packets.push_back({random_input(), id, static_cast<std::uint32_t>(bench_.random.between(0, 0xFFFF)), {}, 0});
  }

  /// A packet past the end of the last message, and a passing one.
  void add_packets_to_drop() {
    ReceiverPacket stray = packets.back();
    ++stray.number;
    packets.push_back(stray);
    ++strays_;
    add_passing_packet();
  }

  void shuffle() {
    for (ReceiverPacket& packet : packets) std::swap(packet, packets[bench_.random.bits() % packets.size()]);
  }

  /// Returns the cycles to the last word.
  Cycles run() {
    constexpr Cycles kDrain = 300;
    const Cycles start = bench_.circuit.cycle();
    const std::vector<ReceiverWord> written = rtl.pass(packets, expected_.size(), strays_ > rtl.strays() ? kDrain : 0);
    for (const ReceiverWord& each : written) {
      const auto due = expected_.extract({each.counter, each.address});
      const auto describe = [&] {
        return fmt::format("address {} for counter {} in cycle {}, of {}", each.address, each.counter, each.cycle,
                           names_.contains(each.counter) ? names_[each.counter] : "no message");
      };
      if (!due) throw CheckError("the receiver writes a word that is not due: " + describe());
      bench_.expect(each.word, due.mapped().first, describe);
      bench_.expect(each.adds ? 1 : 0, due.mapped().second ? 1 : 0, [&] { return "whether it adds to " + describe(); });
    }
    bench_.expect(std::min<Word>(1, rtl.strays()), std::min<Word>(1, strays_),
                  [] { return "whether it reports a stray packet"; });
    bench_.count_vectors(std::ssize(written));
    packets.clear();
    names_.clear();
    return written.back().cycle - start;
  }

  ReceiverDriver rtl;
  std::vector<ReceiverPacket> packets;

 private:
  int random_input() { return bench_.random.between(0, rtl.inputs() - 1); }
  /// In a Gray code, so that neighbours are one bit apart.
  std::uint32_t new_id() {
    const std::uint32_t count = next_id_++ % (1U << ids_);
    return count ^ count >> 1;
  }

  Testbench& bench_;
  int ids_;
  std::uint32_t next_id_;
  std::int64_t strays_ = 0;
  std::map<int, std::string> names_;                                        ///< By counter.
  std::map<std::pair<int, std::int64_t>, std::pair<Word, bool>> expected_;  ///< By counter and address.
};

class ReceiverBlock : public Block {
 public:
  const BlockKind& kind() const override { return receiver_block_kind(); }

  /// A packet takes more than one access. The link is the router's, so that one config can have few lanes in both.
  std::vector<std::string> few_lanes() const override {
    return {"machine.memory_banks=4", "machine.memory_bytes_per_cycle=1024", "machine.link.header_bytes=4",
            "machine.link.payload_bytes=20", "machine.link.buffer_bytes=4096"};
  }

  void check_corners(Testbench& bench) const override {
    ReceiverTrial trial(bench);
    trial.add_message({{}, {1, 1, 1}}, {1, 1, 1}, true);
    for (const int side : {1, 2, 31, 32, 33}) {
      for (const Int3& size : {Int3{side, 3, 2}, Int3{1, side, 2}, Int3{2, 1, side}})
        trial.add_message({{1, 2, 1}, size}, size + Int3{3, 2, 1});
    }
    trial.add_packets_to_drop();
    trial.run();
    // The longest messages and the widest boxes use each bit of each field.
    const int most_words = std::min(trial.rtl.packet_words() << 16, 1 << 20) - 1;
    for (int axis : kAxes) {
      for (const int side : {1, 2}) {
        Int3 size{side, side, side};
        size[axis] = bench.random.between(most_words / 2, most_words) / side / side;
        trial.add_message({{}, size}, size);
      }
      for (const int length : {(1 << 18) - 1, 1 << 18, 0x5'5555}) {
        Int3 box{3, 3, 1};
        box[axis] = length;
        trial.add_message({{}, {2, 2, box[2] > 1 ? 2 : 1}}, box);
      }
    }
    trial.shuffle();
    trial.run();
    check_large_parts(bench, trial, most_words);
    check_row_lengths(bench, trial, most_words);
    check_passing_packet(bench);
  }

  void check_random(Testbench& bench) const override {
    Random& random = bench.random;
    ReceiverTrial trial(bench);
    trial.rtl.pace(random.between(0, 1) == 0 ? 256 : random.between(256, 2000));
    for (int message = 0; message < 12; ++message) {
      Box part;
      Int3 box;
      for (int axis : kAxes) {
        part.size[axis] = random.between(1, 1 << random.between(0, 3));
        part.origin[axis] = random.between(0, 9);
        box[axis] = part.end(axis) + random.between(0, 1 << random.between(0, 5));
      }
      trial.add_message(part, box);
    }
    if (random.between(0, 3) == 0) trial.add_packets_to_drop();
    trial.add_message({{}, {1, 1, 1}}, {1, 1, 1}, true);
    trial.shuffle();
    trial.run();
  }

  /// The first node gets again what the programs send it, with the words that their senders ended with.
  void check_recorded(Testbench& bench, const Recording& recording) const override {
    const Program& program = *recording.program;
    ReceiverTrial trial(bench);
    for (NodeId source = 0; source < std::ssize(recording.final_buffers); ++source) {
      const PlacedMessages messages(program, source);
      for (std::uint32_t index = 0; index < messages.size(); ++index) {
        const Message message = messages[index];
        for_each_receiver(program, source, message, [&](NodeId node, CounterId, int) {
          if (node != 0) return;
          const Subgrid& to = recording.final_buffers[node][message.to];
          Box part = message.part;
          for (int axis : kAxes)
            part.origin[axis] = wrap_index(part.origin[axis] - to.box().origin[axis], to.period()[axis]);
          WordArray words;
          recording.final_buffers[source][message.from].pack(message.part, words);
          trial.add_message(part, to.box().size, words.bits() != trial.rtl.grid_bits(), &words);
        });
      }
      if (!trial.packets.empty()) trial.run();
    }
  }

  void check_timing(Testbench& bench) const override {
    const std::string advice = "no key sets this: change the RTL, or kReceiveCycles in hw_model/node/node_cycles.hpp";
    ReceiverTrial trial(bench);
    const auto cycles_for = [&](int packets, int words) {
      for (int i = 0; i < packets; ++i) trial.add_message({{}, {words, 1, 1}}, {words, 1, 1});
      for (ReceiverPacket& packet : trial.packets) packet.input %= trial.rtl.inputs() - 1;  // The last is not paced.
      return trial.run();
    };
    const Cycles latency = cycles_for(1, 1);
    bench.expect_latency({latency, kOwnCycles}, advice);
    bench.expect_interval({cycles_for(2, 1) - latency, 1}, "no key sets this: the RTL must take a packet a cycle");

    constexpr int kPackets = 100;
    const int words = trial.rtl.packet_words();
    const Cycles accesses = ceil_div(words, static_cast<int>(kind().shape(bench.config)("Banks")));
    bench.expect_cycles({cycles_for(kPackets, words), kPackets * accesses - 1 + kOwnCycles}, "a stream of full packets",
                        advice);
    trial.rtl.pace(640);
    bench.expect_cycles({cycles_for(kPackets, 1), (kPackets - 1) * 5 / 2 + kOwnCycles}, "packets 2.5 cycles apart",
                        advice);
  }

  void install(const Config& config, const CircuitMaker& make_circuit, RtlParts& parts) const override {
    parts.receiver = [make_circuit, parameters = design(config).parameters] {
      return std::make_unique<ReceiverDriver>(make_circuit(), parameters, Stalls{});
    };
  }

  std::vector<Fault> faults() const override {
    const std::string top = "receiver.sv";
    const std::string locator = "word_locator.sv";
    return {{"a row starts a word late", locator, "row_words : multiplied.plane_words) - first",
             "row_words : multiplied.plane_words) - first + 20'd1"},
            {"planes are not jumped", locator, "g_level[1].jumps[AddressBits-1:0]", "AddressBits'(0)"},
            {"a packet's second piece repeats its first", top, "payload >> piece * Banks * GridBits", "payload"},
            {"a passing multicast is reported as stray", top, "found_q && found.words != '0 &&", "found_q &&"},
            {"a packet past its message's end is written", top, "found_q && found_first_q < found.words",
             "found_q && found.words != '0"},
            {"a packet's number is cut to 12 bits", top, "packet[48+:16]", "packet[48+:12]"},
            {"an id loses its lowest bit", top, ".read_address_i(packet[32+:IdBits])",
             ".read_address_i(packet[32+:IdBits] | IdBits'(1))"},
            {"a stage misses its reset", top, "if (!rst_ni) {found_q, valid_q} <= '0;", "if (!rst_ni) found_q <= '0;"},
            {"a write waits for ready", locator, "ready_o = !valid_o || ready_i", "ready_o = ready_i"},
            {"the pacer drops fractions of a cycle", "pacer.sv", " + 32'(wait_q[7:0])", ""}};
  }

 private:
  /// In a trial of its own, since a real stray would hide a false report. The message behind it waits for the report.
  static void check_passing_packet(Testbench& bench) {
    ReceiverTrial trial(bench);
    trial.add_passing_packet();
    trial.add_message({{}, {1, 1, 1}}, {1, 1, 1});
    for (ReceiverPacket& packet : trial.packets) packet.input = 0;
    trial.run();
  }

  /// Many rows and planes with long jumps between them, which use the whole of the locator's multipliers.
  static void check_large_parts(Testbench& bench, ReceiverTrial& trial, int most_words) {
    Random& random = bench.random;
    const auto up_to = [&](int most) { return random.between(1, std::max(1, most >> random.between(0, 12))); };
    for (int message = 0; message < 24; ++message) {
      Int3 size{1, 1, 1};
      for (const int turn : kAxes) {
        const auto most = static_cast<int>(most_words / product(size));
        size[(message + turn) % 3] = turn < 2 ? up_to(most) : random.between(1, most);
      }
      // Padding may double a box, and the memory has four times the words of the longest message.
      Int3 box = size;
      const int axis = message % 2;
      box[axis] *= random.between(1, static_cast<int>((1 << 20) / product(size)));
      trial.add_message({{}, size}, box);
      trial.run();
    }
  }

  /// An error in a quotient's low bits shows only near a start, and some errors only at one length of row or plane.
  static void check_row_lengths(Testbench& bench, ReceiverTrial& trial, int most_words) {
    for (int message = 0; message < 64; ++message) {
      const int length = std::max(1, bench.random.between(most_words / 2, most_words) >> (2 + message / 4)) | 1;
      Int3 size{length, 1, 1};
      size[1 + message % 2] = std::min(most_words, 1 << 19) / length;
      Int3 box = size;
      ++box[message % 2];
      trial.add_message({{}, size}, box);
      trial.run();
    }
  }
};

}  // namespace

const Block& receiver_block() {
  static const ReceiverBlock block;
  return block;
}

}  // namespace farsim
