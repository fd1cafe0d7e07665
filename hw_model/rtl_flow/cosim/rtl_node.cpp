#include "cosim/rtl_node.hpp"

#include <fmt/core.h>

#include "core/errors.hpp"
#include "node/node_cycles.hpp"

namespace farsim {
namespace {

/// The longest pipeline that trace_busy_o does not see into.
constexpr int kSettlingEdges = 32;
/// From a job's being ready to its first descriptor.
constexpr Cycles kQueueCycles = 2;

}  // namespace

RtlNode::RtlNode(RouterPorts& ports, Circuit& circuit, const ProgramMap& map, NodeImage image, NodeState& state)
    : RtlLinks(ports, circuit, Clock(map.machine.clock_ghz).period(), map.machine.link.has_output_queues(),
               kSettlingEdges),
      map_(map),
      image_(std::move(image)),
      state_(state),
      messages_(state.commons.messages),
      host_(circuit),
      filled_(circuit.port("trace_filled_o")),
      counter_(circuit.port("trace_counter_o")),
      ready_(circuit.port("trace_ready_o")),
      job_(circuit.port("trace_job_o")),
      starts_(circuit.port("trace_starts_o")),
      busy_(circuit.port("trace_busy_o")) {
  const MachineConfig& machine = map.machine;
  const Clock clock(machine.clock_ghz);
  const Cycles for_packet = 2 + clock.cycles_in(from_ns(2 * machine.packet_ns));
  patience_ = clock.cycles_in(from_ns(machine.task_ns + 4 * machine.endpoint_ns + 4 * machine.link.hop_ns));
  for (const Task& task : state.memory.program->tasks()) {
    if (const auto unit = unit_for(task.operation))
      patience_ += 2 * state.commons.feeders[*unit]->cost(task.operation, state.memory).cycles.latency;
  }
  for (const std::uint32_t words : state.memory.program->targets) patience_ += 2 * words * for_packet;
}

void RtlNode::reset(Time start) {
  RtlLinks::reset(start);
  host_.write(image_.program);
  host_.write(image_.data);
  while (!filled_.is_set()) circuit_.step();
  last_news_ = circuit_.cycle();
  keep_running(start + period_);
}

template <class Visit>
void RtlNode::for_each_word(const Port& word, const Packet& packet, Visit visit) {
  const Cargo& cargo = messages_.cargo_under_way(packet.tag);
  const PacketFormat& format = messages_.shape_of(packet.tag).format;
  const std::uint32_t first = cargo.start + format.first_word(packet.index);
  const std::uint32_t words = format.words_in(packet.index);
  const int bits = cargo.payload->words.bits();
  for (std::uint32_t i = 0; i < words; ++i)
    visit(word.slice(kHeaderBits + static_cast<int>(i) * bits, bits), first + i);
}

void RtlNode::write_word(const Port& word, const Packet& packet, Time tail) {
  const Cargo& cargo = messages_.cargo_under_way(packet.tag);
  const std::uint32_t index = packet.tag - messages_.first_tag_of(cargo.source);
  word.slice(0, 32).set(packet.path.bits);
  word.slice(32, 16).set(map_.id_of({cargo.source, index}));
  word.slice(48, 16).set(packet.index);
  for_each_word(word, packet, [&](const Port& slice, std::size_t i) { slice.set(cargo.payload->words[i]); });
  last_news_ = circuit_.cycle();
  if (!packet.path.has_arrived() && !packet.path.is_multicast()) return;

  if (const MessageShape& shape = messages_.shape_of(packet.tag); state_.takes(shape)) {
    const Time time = tail + from_ns(map_.machine.endpoint_ns);
    state_.counters.add(cargo.message.counter_after(packet.leg.hops()), shape.format.words_in(packet.index), time,
                        state_.note_arrival(packet.tag, shape, packet.leg.hops(), time),
                        {packet.tag, packet.index, packet.leg.hops(), packet.credit_wait});
  }
  cargo.payload->note_arrivals(1);
}

Packet RtlNode::read_word(const Port& word, int port, Time edge) {
  const Torus& torus = map_.program.torus;
  Packet packet;
  packet.time = edge;
  packet.path.bits = static_cast<std::uint32_t>(word.slice(0, 32).get());
  packet.index = static_cast<std::uint32_t>(word.slice(48, 16).get());

  // An id names a message in the node where its path ends.
  NodeId last = torus.neighbour(state_.id, axis_of(port), leads_up(port) ? 1 : -1);
  for (int axis : kAxes) last = torus.neighbour(last, axis, packet.path.steps_along(axis));
  const std::vector<MessageRef>& arrivals = map_.arrivals_at(last);
  const std::uint64_t id = word.slice(32, 16).get();
  if (id >= arrivals.size() || arrivals[id].source < 0)
    throw CheckError("the RTL node has sent a packet of no message");
  packet.tag = messages_.first_tag_of(arrivals[id].source) + arrivals[id].index;
  packet.leg = Leg(torus.distance(arrivals[id].source, state_.id), 0, 0);

  WordArray& payload = messages_.cargo_under_way(packet.tag).payload->words;
  const PacketFormat& format = messages_.shape_of(packet.tag).format;
  if (packet.index >= format.packets()) throw CheckError("the RTL node has sent a packet past its message's end");
  packet.bytes = packet.index + 1 == format.packets() ? format.last_packet_bytes() : format.packet_bytes();
  for_each_word(word, packet, [&](const Port& slice, std::size_t i) { payload.write(i, slice.get_signed()); });
  last_news_ = circuit_.cycle();
  return packet;
}

Time RtlNode::tap_tail(int port, Time edge) {
  return edge + map_.machine.link.largest_packet_bytes() * ports_.link_from(port).byte_time();
}

bool RtlNode::read_node(Time edge) {
  if (filled_.is_set()) note_filled(counter_.get(), edge);
  if (ready_.is_set()) note_ready(job_.get(), edge + kQueueCycles * period_);
  for (int runner = 0; runner < static_cast<int>(Runner::sender); ++runner) {
    if (!starts_.item(runner, 1).is_set() || queued_[runner].empty()) continue;
    state_.tasks[queued_[runner].front()].start = edge + period_;
    queued_[runner].pop_front();
  }
  if (circuit_.cycle() - last_news_ < patience_) circuit_.made_progress();
  return busy_.is_set() || filled_.is_set();
}

void RtlNode::note_filled(std::size_t counter, Time now) {
  if (counter >= image_.counters.size()) throw CheckError("the RTL node has filled a counter that its program lacks");
  last_news_ = circuit_.cycle();
  const auto [words, task] = image_.counters[counter];
  if (words != kNoCounter) state_.counters.set_time(words, now);
  if (task < 0) return;
  const Operation& operation = state_.memory.program->tasks()[task].operation;
  const std::size_t unit = *unit_for(operation);
  // The trace does not show when a unit is free, so its use ends where the model's would.
  const TaskCost cost = state_.commons.feeders[unit]->cost(operation, state_.memory);
  const Time start = state_.tasks[task].start;
  state_.note_work(task, unit, cost, std::max(start, now - (cost.cycles.latency - cost.cycles.busy) * period_), now);
  note_finish(task, now);
}

void RtlNode::note_ready(std::size_t job, Time now) {
  if (job >= image_.jobs.size()) throw CheckError("the RTL node has started a job that its program lacks");
  const auto index = image_.jobs[job].task;
  const Runner runner = image_.jobs[job].runner;
  const NodeProgram& own = *state_.memory.program;
  const Task& task = own.tasks()[index];
  const bool only_sends = std::holds_alternative<ForwardOp>(task.operation);
  if (runner != Runner::sender || only_sends) {
    TaskState& state = state_.tasks[index];
    state.ready = state.start = now;
    Time latest = Time::min();
    const auto awaited = [&](CounterId what, Time time, const ChainDepth& depth) {
      state.depth.extend_to(depth);
      if (time >= latest) std::tie(latest, state.last_awaited) = std::pair(time, what);
    };
    if (task.follows_previous)
      awaited(TaskState::kPreviousTask, state_.tasks[index - 1].finish, state_.tasks[index - 1].depth);
    for (CounterId id = task.waits.first; id < task.waits.first + task.waits.count; ++id) {
      if (own.targets[id] > 0) awaited(id, state_.counters[id].time, state_.counters[id].depth);
    }
    only_sends ? note_finish(index, now) : queued_[static_cast<std::size_t>(runner)].push_back(index);
  }
  if (runner != Runner::sender) return;

  state_.for_each_run_of(task, [&](std::span<const Message> run, std::uint32_t tag) {
    Payload* payload = state_.open_messages(index, run, tag);
    for (const Message& message : run) {
      if (state_.is_copy(message)) {
        state_.counters.add(message.counter, message.words(), now + (kSendCycles + kReceiveCycles) * period_,
                            state_.tasks[index].depth, {tag});
      }
      ++tag;
    }
    payload->note_arrivals(1);
  });
}

void RtlNode::note_finish(std::int32_t task, Time now) {
  state_.note_finish(task, now);
  const CounterId signals = state_.memory.program->tasks()[task].signals;
  if (signals != kNoCounter)
    state_.counters.add(signals, 1, now, state_.tasks[task].depth, Contribution::signal_of(task));
}

bool RtlNode::finish() {
  const HostPort::Status status = host_.status();
  const char* fault = status.had_stray_packet  ? "has had a stray packet"
                      : status.counter_overran ? "has counted past a target"
                      : !status.is_done        ? "has counters that are not full"
                                               : nullptr;
  if (fault != nullptr)
    throw CheckError(fmt::format("the RTL of node {} {}", map_.program.torus.name_of(state_.id), fault));
  const std::vector<InterpolationKernel>& kernels = map_.program.kernels->interpolations;
  host_.read_back(map_, image_, state_.memory, kernels.empty() ? 0 : kernels[0].force_bits);
  return status.overflowed;
}

}  // namespace farsim
