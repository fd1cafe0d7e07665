#include "machine/machine.hpp"

#include <fmt/core.h>

#include "core/errors.hpp"
#include "machine/finished_run.hpp"
#include "node/node_cycles.hpp"

namespace farsim {

/// Joins one node to the kernel and the network.
class Machine::NodeAdapter : public NodePort, public PacketSink {
 public:
  NodeAdapter(NodeId id, Machine& machine)
      : node(id, machine.commons_, *this),
        machine_(machine),
        timer_([this] { node.advance(machine_.network_->horizon()); }) {}

  void wake_at(Time time) override { timer_.wake_at(time); }

  void send(const Transfer& transfer, Time time) override { machine_.network_->send(transfer, time); }

  void task_finished() override {
    if (++machine_.tasks_finished_ % 1024 != 0) return;
    machine_.request_->progress("machine",
                                static_cast<double>(machine_.tasks_finished_) / static_cast<double>(machine_.tasks_));
  }

  void receive(std::span<const Arrival> arrivals) override { node.receive(arrivals); }

  Node node;

 private:
  Machine& machine_;
  Timer timer_;
};

Machine::Machine(const MachineConfig& config) : config_(with_buildable_endpoints(config)), commons_(config_) {
  simulation_.enter();
  network_ = std::make_unique<Network>(config_);
  for (NodeId id = 0; id < product(config.torus); ++id) {
    adapters_.push_back(std::make_unique<NodeAdapter>(id, *this));
    nodes_.push_back(&adapters_.back()->node.state());
    network_->attach(id, *adapters_.back());
  }
}

Machine::~Machine() { simulation_.enter(); }

Node& Machine::node(NodeId id) { return adapters_[id]->node; }

void Machine::load(std::shared_ptr<const Program> program) {
  if (program->torus.size() != config_.torus) {
    throw InputError(fmt::format("a program for a {} torus cannot run on {}", to_string(program->torus.size()),
                                 to_string(config_.torus)));
  }
  program_ = std::move(program);
  tasks_ = 0;
  for (const NodeProgram& own : program_->nodes) tasks_ += std::ssize(own.tasks);
  commons_.load(*program_);
  for (NodeState* node : nodes_) node->load(*program_);
}

std::int64_t Machine::check_memory(const RunRequest& request) const {
  std::int64_t most = 0;
  NodeId fullest = 0;
  for (NodeId id = 0; id < std::ssize(nodes_); ++id) {
    const std::int64_t bits = node_memory_bits(
        *program_, id, request.atoms.empty() ? 0 : request.atoms[id].size() / program_->kernels->spreads.size());
    if (bits > most) fullest = id;
    most = std::max(most, bits);
  }
  const std::int64_t needed = ceil_div<std::int64_t>(most, 8);
  const std::int64_t available = std::int64_t{config_.memory_kib} * 1024;
  if (needed > available) {
    throw InfeasibleError(
        fmt::format("node {} needs {} bytes of memory and has {}: raise machine.memory_kib to {}, or use more nodes",
                    program_->torus.name_of(fullest), needed, available, ceil_div<std::int64_t>(needed, 1024)));
  }
  return most;
}

RunRecord Machine::run(const RunRequest& request) {
  if (!program_) throw InputError("the machine has no program: load one before running it");
  const std::int64_t memory_bits = check_memory(request);
  simulation_.enter();
  request_ = &request;
  run_start_ = Simulation::now();
  tasks_finished_ = 0;
  commons_.send_buffers.reset();
  network_->begin_run(run_start_);
  std::vector<StageRecord> stages;
  for (const Stage& stage : program_->stages) stages.push_back({stage});
  for (NodeId id = 0; id < std::ssize(nodes_); ++id) {
    network_->observe(id, request.observer && request.observer->watches(id) ? this : nullptr);
    nodes_[id]->begin_run(request, run_start_, stages);
    if (std::ranges::count(replaced_, id) == 0) node(id).begin_run(request);
  }
  if (stand_in_ != nullptr) stand_in_->begin_run(*this, replaced_);
  simulation_.run();

  const FinishedRun finished{config_, *program_, nodes_, commons_.send_buffers, run_start_};
  require_all_done(finished);
  if (stand_in_ != nullptr) stand_in_->end_run();
  RunRecord record = summarize(finished, network_->traffic());
  record.critical_path = critical_path(finished);
  for (const PathStep& step : record.critical_path) stages[step.stage].critical += step.end - step.start;
  record.stages = std::move(stages);
  record.memory_bits = memory_bits;
  return record;
}

void Machine::link_busy(const LinkId& link, Time start, Time end, std::uint32_t tag) {
  const std::string& stage = program_->stages[commons_.send_buffers.holder_of(tag).message_of(tag).stage].name;
  request_->observer->link_busy(link.node, link.axis, link.up, stage, start - run_start_, end - run_start_);
}

const Subgrid& Machine::buffer(NodeId node, BufferId buffer) const { return nodes_[node]->memory.buffers.at(buffer); }

std::span<const AtomResult> Machine::results(NodeId node) const { return nodes_[node]->memory.results; }

std::span<const Record> Machine::records(NodeId node, Buffer::Holds kind) const {
  return kind == Buffer::Holds::forces ? nodes_[node]->memory.forces : nodes_[node]->memory.positions;
}

}  // namespace farsim
