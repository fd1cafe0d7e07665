#include "image/node_image.hpp"

#include <set>

#include "image/image_builder.hpp"
#include "network/path_chooser.hpp"
#include "node/node_cycles.hpp"
#include "program/packet_format.hpp"

namespace farsim {
namespace {

Runner runner_of(const SpreadOp&) { return Runner::spread; }
Runner runner_of(const InterpolateOp&) { return Runner::interpolate; }
Runner runner_of(const ConvolveOp&) { return Runner::convolution; }
Runner runner_of(const TransformOp&) { return Runner::fft; }
Runner runner_of(const SumOp&) { return Runner::adder; }
Runner runner_of(const OffsetOp&) { return Runner::adder; }

/// A task is a job for its unit, and one for the sender. Each waits for counters of the image.
class ImageWriter {
 public:
  ImageWriter(const ProgramMap& map, NodeId node, const NodeMemory& memory)
      : map_(map),
        node_(node),
        own_(*memory.program),
        builder_{map, memory},
        image_(builder_.image),
        paths_(map.program.torus, node) {
    image_.addresses = map.addresses_in(node);
    image_.results.resize(memory.results.size());
    image_.sizes["CopyBits"] = map.copy_bits;
    builder_.need("AddressBits", image_.addresses.back() + kMaxBanks);
  }

  NodeImage write() {
    add_counter({}, 1);
    add_arrivals();
    for (std::int32_t task = 0; task < std::ssize(own_.tasks()); ++task) add_task(task);
    add_counters();
    add_weight_tables(builder_);
    add_settings();
    add_buffers();
    return std::move(image_);
  }

 private:
  using Waits = std::set<int>;

  int add_counter(const NodeImage::Counter& counter, std::int64_t target) {
    image_.counters.push_back(counter);
    targets_.push_back(target);
    waiters_.emplace_back();
    return static_cast<int>(targets_.size()) - 1;
  }

  Entry part_of(const Message& message, BufferId buffer) const {
    const Box& box = own_.boxes[buffer];
    const Buffer& whole = map_.program.buffers[buffer];
    const std::int64_t first = address_in(box, whole.size, message.part.origin, whole.traversal);
    return part_at(image_.addresses[buffer] + first, message.part.size, box.size, map_.is_total(buffer),
                   whole.traversal);
  }

  void add_arrivals() {
    for (const MessageRef& arrival : map_.arrivals_at(node_)) {
      const std::optional<Message> message =
          arrival.source < 0 ? std::nullopt
                             : std::optional(PlacedMessages(map_.program, arrival.source)[arrival.index]);
      if (!message || !message->is_taken_by(own_.boxes[message->to], map_.program.buffers[message->to].size)) {
        builder_.append(HostTable::arrivals, part_at(0, {}, {}, false).add(0, 17));
        continue;
      }
      const CounterId words = message->counter_after(map_.program.torus.distance(arrival.source, node_));
      Waits& fillers = fillers_[words];
      if (fillers.empty()) fillers.insert(add_counter({.words = words}, 0));
      targets_[*fillers.begin()] += message->part.points();
      builder_.append(
          HostTable::arrivals,
          part_of(*message, message->to).add(*fillers.begin(), 16).flag(message->mode == WriteMode::accumulate));
    }
    require_fit(builder_.size_of(HostTable::arrivals), 16, "messages to a node");
  }

  void add_task(std::int32_t index) {
    const Task& task = own_.tasks()[index];
    Waits waits = task.follows_previous ? previous_ : Waits{};
    for (int i = 0; i < task.waits.count; ++i) waits.merge(Waits(fillers_[task.waits.first + i]));
    if (waits.empty()) waits = {0};

    const auto add_work = [&]<class Op>(const Op& operation) {
      if constexpr (requires { encode(operation, 0, builder_); }) {
        const int end = add_counter({.task = index}, 1);
        add_job({index, runner_of(operation)}, waits, encode(operation, end, builder_));
        waits = {end};
      }
    };
    std::visit(add_work, task.operation);

    std::vector<Entry> messages;
    for (std::uint32_t i = 0; i < task.messages; ++i) messages.push_back(encode_message(task.first_message + i));
    if (!messages.empty() || std::holds_alternative<ForwardOp>(task.operation))
      add_job({index, messages.empty() ? Runner::none : Runner::sender}, waits, messages);
    // A task that waits for this one comes later in the list.
    if (task.signals != kNoCounter) fillers_[task.signals].insert(waits.begin(), waits.end());
    previous_ = waits;
  }

  Entry encode_message(std::uint32_t index) {
    const Message message = PlacedMessages(map_.program, node_)[index];
    const PacketFormat format(map_.machine.link, message.part.points(), map_.program.buffers[message.from].bits);
    require_fit(format.packets(), 16, "packets in a message");
    const bool is_copy = !message.route.is_multicast() && message.route.destination == node_;
    const Paths paths = is_copy ? Paths{} : paths_.choose(message.route, format.packets());
    Entry entry = part_of(message, message.from).add(map_.id_of({node_, index}), 16);
    return entry.add(paths[0].even.bits, 32)
        .add(paths[1].even.bits, 32)
        .add(paths[0].odd.bits, 32)
        .add(paths[1].odd.bits, 32);
  }

  void add_job(const NodeImage::Job& job, const Waits& waits, const std::vector<Entry>& descriptors) {
    const auto runner = static_cast<std::int64_t>(job.runner);
    std::int64_t& next = descriptors_[runner];
    for (const int counter : waits) waiters_[counter].push_back(builder_.size_of(HostTable::jobs));
    builder_.append(HostTable::jobs, Entry().add(std::ssize(waits), 16).add(next, 20, "descriptors").add(runner, 3));
    image_.jobs.push_back(job);
    // The atoms' descriptors change from run to run.
    const bool has_atoms = job.runner == Runner::spread || job.runner == Runner::interpolate;
    for (const Entry& descriptor : descriptors) {
      Entry()
          .flag(&descriptor == &descriptors.back())
          .append(descriptor)
          .write_to(has_atoms ? image_.data : image_.program, HostTable::descriptors, runner << 20 | next++);
    }
    builder_.need("DescriptorBits", next);
  }

  void add_counters() {
    for (std::size_t counter = 0; counter < targets_.size(); ++counter) {
      builder_.append(HostTable::counters, Entry()
                                               .add(targets_[counter], 24, "words for a counter")
                                               .add(builder_.size_of(HostTable::waiters), 20)
                                               .add(std::ssize(waiters_[counter]), 16));
      for (const std::int64_t job : waiters_[counter])
        builder_.append(HostTable::waiters, Entry().add(job, 16, "tasks"));
    }
    for (const HostTable table : {HostTable::counters, HostTable::waiters, HostTable::jobs, HostTable::arrivals}) {
      require_fit(builder_.size_of(table), 16);
      builder_.need("TableBits", builder_.size_of(table));
    }
  }

  void add_settings() {
    const MachineConfig& machine = map_.machine;
    const Clock clock(machine.clock_ghz);
    const auto cycles_of = [&](double ns) { return ns / to_ns(clock.period()); };
    // A queue's first two cycles come with the sender's and the receiver's own.
    const auto add_delay = [&](Entry& entry, double ns, Cycles own) {
      entry.add(std::max<Cycles>(0, std::llround(cycles_of(ns)) - own + 2), 23, "cycles at an endpoint").flag(false);
    };
    const Int3 place = map_.program.torus.place_of(node_);
    Entry settings;
    for (int axis : kAxes) settings.flag(place[axis] == machine.torus[axis] - 1).flag(place[axis] == 0);
    add_delay(settings, machine.endpoint_ns, kSendCycles + map_.memory.sum_cycles);
    // The router takes a packet whole as soon as its head has come, so the wait for its tail is here.
    add_delay(settings, machine.endpoint_ns + to_ns(machine.link.largest_packet_bytes() * byte_time(machine.link, 0)),
              kReceiveCycles);
    settings.add(std::llround(cycles_of(machine.task_ns)), 24, "cycles to set up a task");
    for (const int ways : {1, 2})
      settings.add(std::llround(256 * std::max(1.0, cycles_of(ways * machine.packet_ns))), 32,
                   "256ths of a cycle for a packet");
    settings.add(std::ssize(targets_), 16).write_to(image_.program, HostTable::control, 0);
  }

  void fill(std::int64_t address, std::int64_t count, Word word, bool is_total, bool starts = false) {
    Entry().wrapped(word, 56).flag(starts).add(count, 6).flag(is_total).write_to(image_.data, HostTable::words,
                                                                                 address);
  }

  void add_buffers() {
    for (BufferId buffer = 0; buffer < static_cast<BufferId>(own_.boxes.size()); ++buffer) {
      const Box& box = own_.boxes[buffer];
      const bool is_total = map_.is_total(buffer);
      const std::int64_t base = image_.addresses[buffer];
      const Traversal& traversal = builder_.memory.traversal_of(buffer);
      const std::int64_t words = padded_words(box.size, traversal);
      for (std::int64_t first = 0; first < words; first += map_.memory.banks)
        fill(base + first, std::min<std::int64_t>(words - first, map_.memory.banks), 0, is_total);
      const Subgrid& held = builder_.memory.buffers[buffer];
      for_each_point(box, [&](const Int3& point) {
        if (const Word word = held.at(point); word != 0)
          fill(base + address_in(box, box.size, point, traversal), 1, word, is_total);
      });
    }
    fill(0, 0, 0, false, true);
  }

  const ProgramMap& map_;
  NodeId node_;
  const NodeProgram& own_;
  ImageBuilder builder_;
  NodeImage& image_;
  PathChooser paths_;
  std::vector<std::int64_t> targets_;  ///< By the image's counter, as are the waiters.
  std::vector<std::vector<std::int64_t>> waiters_;
  std::map<CounterId, Waits> fillers_;  ///< What a counter of the program is made of.
  Waits previous_;                      ///< What the last task's end is.
  std::array<std::int64_t, 8> descriptors_{};
};

}  // namespace

NodeImage make_image(const ProgramMap& map, NodeId node, const NodeMemory& memory) {
  return ImageWriter(map, node, memory).write();
}

}  // namespace farsim
