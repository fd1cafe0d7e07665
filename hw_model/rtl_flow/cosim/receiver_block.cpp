// A vector is one packet.

#include <fmt/core.h>

#include <cmath>
#include <deque>

#include "core/errors.hpp"
#include "cosim/block.hpp"
#include "cosim/receiver_driver.hpp"
#include "network/packet.hpp"
#include "program/packet_format.hpp"

namespace farsim {
namespace {

int words_in_packet(const Config& config) { return config.machine.link.words_in_packet(config.precision.grid_bits); }

/// Sends messages to one node, through the RTL and through the model's Subgrid::unpack().
class ReceiverTrial {
 public:
  explicit ReceiverTrial(Testbench& bench) : bench_(bench), rtl_(bench.circuit, bench.stalls.fork()) {
    scatter_addresses(bench.random.between(0, rtl_.address_bits() - 1));
  }

  /// Words 2n and 2n + 1 then differ in that bit of their addresses alone.
  void scatter_addresses(int bit) { rtl_.scatter_addresses(bit, bench_.random.bits()); }
  const ReceiverDriver& rtl() const { return rtl_; }

  int lanes() const { return rtl_.lanes(); }

  BufferId add_buffer(const Subgrid& buffer) {
    buffers_.push_back(buffer);
    golden_.push_back(buffer);
    return static_cast<BufferId>(buffers_.size() - 1);
  }

  BufferId add_random_buffer(const Int3& period, const Box& box, int bits) {
    Subgrid buffer(period, box, bits);
    randomize(buffer.words());
    return add_buffer(buffer);
  }

  /// Its packets go to the lanes in turn, and its counter awaits them.
  void add_message(const Message& message, WordArray payload) {
    const Sent& sent = sent_.emplace_back(Sent{message, std::move(payload)});
    const PacketFormat format(bench_.config.machine.link, message.part.points(), sent.payload.bits());
    for (std::uint32_t packet = 0; packet < format.packets(); ++packet) {
      const CountedWrite write{&sent.message, &sent.payload, format.first_word(packet), format.words_in(packet),
                               message.counter};
      golden_[message.to].unpack(message.part, sent.payload, write.first, write.words, message.mode);
      writes.push_back({write, static_cast<int>(writes.size() % lanes())});
    }
    missing[message.counter] += static_cast<std::uint32_t>(message.part.points());
  }

  void add_random_message(BufferId to, const Box& part, WriteMode mode, CounterId counter) {
    WordArray payload;
    payload.reset(part.points(), buffers_[to].words().bits());
    randomize(payload);
    add_message({.part = part, .route = {}, .to = to, .counter = counter, .mode = mode}, payload);
  }

  /// Expects the model's words, and one report for each counter that got all it was missing, or more.
  std::vector<CounterReport> run(const std::string& name) {
    std::map<CounterId, std::int64_t> left(missing.begin(), missing.end());
    for (const TimedWrite& each : writes) left[each.write.counter] -= each.write.words;
    std::vector<CounterReport> reports =
        rtl_.deliver(writes, buffers_, [&](CounterId id) -> std::uint32_t& { return missing[id]; });
    expect_words(name);
    for (const auto& each : left) expect_counter(name, each.first, each.second, reports);
    bench_.expect(std::ssize(missing), std::ssize(left), [&] { return name + "; the number of counters"; });
    bench_.count_vectors(std::ssize(writes));
    writes.clear();
    missing.clear();
    sent_.clear();
    return reports;
  }

  std::vector<TimedWrite> writes;
  std::map<CounterId, std::uint32_t> missing;

 private:
  struct Sent {
    Message message;
    WordArray payload;
  };

  void randomize(WordArray& words) {
    for (std::size_t i = 0; i < words.size(); ++i) words.write(i, bench_.random_word(words.bits()));
  }

  /// The first write that is wrong in itself, or else the last.
  std::string origin_of(BufferId buffer, std::size_t index) const {
    std::string text = "which no lane wrote";
    for (const ReceiverWrite& write : rtl_.writes_to(buffer, index)) {
      text = fmt::format("which lane {} made {} in cycle {}, from {} in memory and {} arriving {}", write.lane,
                         write.written, write.cycle, write.held, write.arriving,
                         write.adds ? "to be added" : "in its place");
      if (write.written !=
          wrap_word(Wide{write.arriving} + (write.adds ? write.held : 0), buffers_[buffer].words().bits()))
        break;
    }
    return text;
  }

  std::string origin_of_count(CounterId id) const {
    const std::vector<ReceiverWrite> counts = rtl_.writes_to(id);
    if (counts.empty()) return "which no lane counted";
    const ReceiverWrite& last = counts.back();
    return fmt::format("which lane {} last took from {} to {}, in cycle {}, with a packet of {} words", last.lane,
                       last.held, last.written, last.cycle, last.arriving);
  }

  void expect_words(const std::string& name) {
    for (std::size_t buffer = 0; buffer < buffers_.size(); ++buffer) {
      for (std::size_t i = 0; i < buffers_[buffer].words().size(); ++i) {
        bench_.expect(buffers_[buffer].words()[i], golden_[buffer].words()[i], [&] {
          return fmt::format("word {} of buffer {}, {}; in {}", i, buffer, origin_of(static_cast<BufferId>(buffer), i),
                             name);
        });
      }
    }
  }

  void expect_counter(const std::string& name, CounterId id, std::int64_t left,
                      std::span<const CounterReport> reports) {
    std::array<Word, 2> full_and_overrun{};
    for (const CounterReport& report : reports)
      full_and_overrun[report.overrun ? 1 : 0] += report.counter == id ? 1 : 0;
    const auto about = [&](const char* what) {
      return [this, what, id, &name] {
        return fmt::format("{} counter {}, {}; in {}", what, id, origin_of_count(id), name);
      };
    };
    bench_.expect(missing[id], static_cast<std::uint32_t>(left), about("the words missing from"));
    bench_.expect(full_and_overrun[0], left == 0 ? 1 : 0, about("reports that it is full, for"));
    bench_.expect(full_and_overrun[1], left < 0 ? 1 : 0, about("reports of an overrun, for"));
  }

  Testbench& bench_;
  ReceiverDriver rtl_;
  std::vector<Subgrid> buffers_;
  std::vector<Subgrid> golden_;
  std::deque<Sent> sent_;
};

/// The widest total that a grid of such words can have.
int total_bits(const Config& config) { return std::min(64, config.precision.grid_bits + 28); }

class ReceiverBlock : public Block {
 public:
  const BlockKind& kind() const override { return receiver_block_kind(); }

  Design design(const Config& config) const override { return {kind().top_module, kind().shape(config).parameters}; }

  /// Three lanes, which follow from the clock and the packets. The endpoint and the buffers must suit those.
  /// Packets of the narrowest words get the most lanes, which could not keep up with a shorter packet_ns.
  std::vector<std::string> few_lanes() const override {
    return {"machine.clock_ghz=1.65",      "machine.packet_ns=0.3",         "machine.endpoint_ns=30",
            "machine.link.header_bytes=8", "machine.link.payload_bytes=16", "machine.link.buffer_bytes=4096"};
  }

  void check_corners(Testbench& bench) const override {
    const Box point{{}, {1, 1, 1}};
    ReceiverTrial trial(bench);
    for (const int bits : {bench.config.precision.grid_bits, total_bits(bench.config)}) {
      // Every lane adds to the same word at once, and the carries run through all of it.
      const BufferId buffer = trial.add_buffer(Subgrid::whole(point.size, bits));
      WordArray payload;
      payload.reset(1, bits);
      for (const Word word : {Word{-1}, Word{1}, largest_word(bits), -largest_word(bits) - 1}) {
        payload.write(0, word);
        for (int i = 0; i <= trial.lanes(); ++i) {
          trial.add_message({.part = point, .route = {}, .to = buffer, .counter = 0, .mode = WriteMode::accumulate},
                            payload);
        }
        trial.run(fmt::format("adding {} to one word of {} bits", word, bits));
      }
    }
    const BufferId buffer = trial.add_buffer(Subgrid::whole(point.size, bench.config.precision.grid_bits));
    for (const std::uint32_t target : {0U, 2U, ~0U}) {
      for (int lane = 0; lane < trial.lanes(); ++lane) {
        trial.add_random_message(buffer, point, WriteMode::overwrite, 77);
        trial.writes.back().lane = lane;
        trial.missing[77] = target;
        trial.run(fmt::format("one word for a target of {}", target));
      }
    }
    // Each lane reports every bit of a counter's id both ways.
    for (const CounterId id : {0, static_cast<CounterId>(~0U >> (32 - trial.rtl().counter_bits()))}) {
      for (int lane = 0; lane < trial.lanes(); ++lane) {
        trial.add_random_message(buffer, point, WriteMode::overwrite, id);
        trial.writes.back().lane = lane;
        trial.run("one word for its own counter");
      }
    }
    // The rest needs its packets to come in the same cycle.
    bench.stalls = {};
    check_near_counters(bench);
    check_single_clashes(bench);
  }

  /// Sums into overlapping parts that wrap round the grid, copies, and totals, in any order on any lanes.
  void check_random(Testbench& bench) const override {
    Random& random = bench.random;
    const int bits = bench.config.precision.grid_bits;
    const Int3 period{6, 5, 4};
    const Box point{{}, {1, 1, 1}};
    ReceiverTrial trial(bench);
    const BufferId sums = trial.add_random_buffer(period, {{3, -1, 0}, period}, bits);
    const BufferId total = trial.add_random_buffer(point.size, point, total_bits(bench.config));
    const int counters = random.between(1, 40);
    for (int message = 0; message < 60; ++message) {
      Box part;
      for (int axis : kAxes) {
        part.origin[axis] = random.between(-3, 6);
        part.size[axis] = random.between(1, period[axis]);
      }
      const CounterId counter = random.between(1, counters) * 65537;
      const int choice = random.between(0, 5);
      if (choice == 0) {
        trial.add_random_message(total, point, WriteMode::accumulate, counter);
      } else if (choice < 3) {
        trial.add_random_message(trial.add_random_buffer(period, part, bits), part, WriteMode::overwrite, counter);
      } else {
        trial.add_random_message(sums, part, WriteMode::accumulate, counter);
      }
    }
    ++trial.missing[65537];
    for (TimedWrite& each : trial.writes) {
      each.lane = random.between(0, trial.lanes() - 1);
      std::swap(each, trial.writes[random.bits() % trial.writes.size()]);
    }
    trial.run("random messages");
  }

  /// Each node gets again what its neighbours' programs send it, with the words that those ended with.
  void check_recorded(Testbench& bench, const Recording& recording) const override {
    const Program& program = *recording.program;
    for (NodeId node = 0; node < std::ssize(recording.final_buffers); ++node) {
      ReceiverTrial trial(bench);
      for (const Subgrid& buffer : recording.final_buffers[node]) trial.add_buffer(buffer);
      for (NodeId source = 0; source < std::ssize(recording.final_buffers); ++source) {
        for (const Message& message : program.nodes[source].messages) {
          for_each_receiver(program, source, message, [&](NodeId receiver, CounterId, int) {
            if (receiver != node || source == node) return;
            WordArray payload;
            recording.final_buffers[source][message.from].pack(message.part, payload);
            trial.add_message(message, payload);
          });
        }
        if (!trial.writes.empty()) trial.run(fmt::format("the messages from node {} to node {}", source, node));
      }
    }
  }

  void check_timing(Testbench& bench) const override {
    const MachineConfig& machine = bench.config.machine;
    const Cycles latency = cycles_for(bench, 1, 1, 0);
    const auto allowed = static_cast<Cycles>(machine.endpoint_ns * machine.clock_ghz);
    const Cycles modelled = std::min(kReceiverCycles, allowed);
    const auto needed_ns = static_cast<Cycles>(std::ceil(static_cast<double>(latency) / machine.clock_ghz));
    bench.expect_latency(
        {latency, modelled},
        latency == kReceiverCycles
            ? advise_setting("machine.endpoint_ns", needed_ns)
            : fmt::format("no key sets this: change kReceiverCycles in hw_model/node/receiver.hpp to {}", latency));
    const int lanes = bench.circuit.port("packet_valid_i").bits();
    bench.expect_interval({cycles_for(bench, 2 * lanes, 1, 0) - latency, 1},
                          "no key sets this: each lane of the RTL must take a packet a cycle");

    check_near_addresses(bench);

    // Full packets, as close together as the model's node and its links allow.
    constexpr int kPackets = 1000;
    const double link_ns = 8.0 * machine.link.largest_packet_bytes() / machine.link.gbps;
    const int words = words_in_packet(bench.config);
    // A gap beyond what the lanes need for a packet would only add idle cycles.
    const double longest_gap = std::max(10, ceil_div(words, bench.circuit.port("write_slots_o").bits()));
    const double gap = std::min(longest_gap, std::max(machine.packet_ns, link_ns / kPorts) * machine.clock_ghz);
    const auto last_due = static_cast<Cycles>((kPackets - 1) * gap);
    bench.expect_cycles({cycles_for(bench, kPackets, words, gap), last_due + kReceiverCycles},
                        "a stream of full packets", "raise machine.packet_ns");
  }

  void install(const Config& /*config*/, const CircuitMaker& make_circuit, RtlParts& parts) const override {
    parts.receiver = [make_circuit] { return std::make_unique<ReceiverDriver>(make_circuit(), Stalls{}); };
  }

  std::vector<Fault> faults() const override {
    const std::string top = "counted_write_receiver.sv";
    return {
        {"two lanes add to one word at once", top, "accept ? ~clashes : '0", "accept ? '1 : '0"},
        {"lanes that share a counter count alone", top, "other <= lane &&", "other == lane &&"},
        {"a report is lost in a stall", top, "if (done_free) done_lanes_o", "done_lanes_o"},
        {"a carry passes between two words", "receiver_lane.sv", "carry && wide_i", "carry"},
        {"a lane misses its reset", top, "valid_q      <= '0;", "valid_q <= valid_q & Lanes'(2);"},
        {"a report waits for ready", top, "done_valid_o = done_lanes_o != '0;\n  assign done_free = !done_valid_o",
         "done_valid_o = done_lanes_o != '0 && done_ready_i;\n  assign done_free = done_lanes_o == '0"},
        {"an address is cut to 24 bits", top, "<= packet_addresses_i;",
         "<= packet_addresses_i & {Lanes * Words{AddressBits'(24'hffffff)}};"},
        {"addresses are compared without their top bit", top,
         "packet_addresses_i[word*AddressBits+:AddressBits] == packet_addresses_i[other*AddressBits+:AddressBits]",
         "packet_addresses_i[word*AddressBits+:AddressBits-1] == packet_addresses_i[other*AddressBits+:AddressBits-1]"},
        {"counters are compared without their top bit", top,
         "[other*CounterBits+:CounterBits] == write_counters_o[lane*CounterBits+:CounterBits]",
         "[other*CounterBits+:CounterBits-1] == write_counters_o[lane*CounterBits+:CounterBits-1]"},
        {"a count runs out when its low 16 bits do", top, "write_missing_o[lane*CountBits+:CountBits] == '0",
         "write_missing_o[lane*CountBits+:16] == '0"}};
  }

 private:
  /// Counters whose ids are one bit apart, on all lanes at once; and counts that are one bit from running out.
  static void check_near_counters(Testbench& bench) {
    ReceiverTrial trial(bench);
    const int bits = bench.config.precision.grid_bits;
    const Int3 size{8 * trial.lanes(), 1, 1};
    const BufferId buffer = trial.add_random_buffer(size, {{}, size}, bits);
    for (int bit = 0; bit < 32; ++bit) {
      const auto one = static_cast<CounterId>(bench.random.bits() >> (64 - trial.rtl().counter_bits()));
      const CounterId other = one ^ CounterId { 1 } << bit % trial.rtl().counter_bits();
      for (int x = 0; x < size[0]; ++x)
        trial.add_random_message(buffer, {{x, 0, 0}, {1, 1, 1}}, WriteMode::accumulate,
                                 bench.random.between(0, 1) == 0 ? one : other);
      trial.missing[one] += 1U << bit;
      trial.run(fmt::format("counters {} and {}, of which the first awaits 2^{} more words", one, other, bit));
    }
  }

  /// A row and a column that cross, on two lanes: one comparator alone must see the clash.
  static void check_single_clashes(Testbench& bench) {
    Random& random = bench.random;
    ReceiverTrial trial(bench);
    const int side =
        std::clamp(words_in_packet(bench.config), 1, bench.circuit.port("write_slots_o").bits() / trial.lanes());
    const Int3 size{side, side, 1};
    const BufferId buffer = trial.add_random_buffer(size, {{}, size}, bench.config.precision.grid_bits);
    for (int crossing = 0; crossing < 1000; ++crossing) {
      trial.scatter_addresses(0);
      for (const int axis : {0, 1}) {
        Box line{{}, {1, 1, 1}};
        line.size[axis] = side;
        line.origin[1 - axis] = random.between(0, side - 1);
        trial.add_random_message(buffer, line, WriteMode::accumulate, axis);
        trial.writes.back().lane = random.between(0, trial.lanes() - 1);
      }
      trial.run("a row and a column that cross");
    }
  }

  /// Lanes whose addresses are one bit apart must not wait for each other.
  static void check_near_addresses(Testbench& bench) {
    ReceiverTrial trial(bench);
    const Int3 size{trial.lanes(), 1, 1};
    const BufferId buffer = trial.add_random_buffer(size, {{}, size}, bench.config.precision.grid_bits);
    const Cycles latency = cycles_for(bench, 1, 1, 0);
    for (int bit = 0; bit < trial.rtl().address_bits(); ++bit) {
      trial.scatter_addresses(bit);
      for (int x = 0; x < size[0]; ++x)
        trial.add_random_message(buffer, {{x, 0, 0}, {1, 1, 1}}, WriteMode::accumulate, 0);
      std::erase_if(trial.writes, [](const TimedWrite& each) { return each.write.words == 0; });
      for (int lane = 0; lane < trial.lanes(); ++lane) trial.writes[lane].lane = lane;
      for (const CounterReport& report : trial.run("neighbouring addresses")) {
        bench.expect_interval({report.cycles - latency + 1, 1},
                              "no key sets this: addresses that are one bit apart must not clash");
      }
    }
  }

  /// Until the counter of that many packets, of that many words and `gap` cycles apart, is reported.
  static Cycles cycles_for(Testbench& bench, int packets, int words, double gap) {
    ReceiverTrial trial(bench);
    const Int3 size{words, packets, 1};
    const BufferId buffer = trial.add_random_buffer(size, {{}, size}, bench.config.precision.grid_bits);
    for (int packet = 0; packet < packets; ++packet) {
      trial.add_random_message(buffer, {{0, packet, 0}, {words, 1, 1}}, WriteMode::accumulate, 0);
    }
    // A word that is wider than the payload reaches the receiver with its last packet.
    std::erase_if(trial.writes, [](const TimedWrite& each) { return each.write.words == 0; });
    for (int packet = 0; packet < packets; ++packet) {
      trial.writes[packet].lane = packet % trial.lanes();
      trial.writes[packet].due = static_cast<Cycles>(packet * gap);
    }
    const std::vector<CounterReport> reports = trial.run("timed packets");
    if (reports.empty()) throw CheckError("the receiver never reports its counter");
    return reports.back().cycles;
  }
};

}  // namespace

const Block& receiver_block() {
  static const ReceiverBlock block;
  return block;
}

}  // namespace farsim
