#include "machine/machine.hpp"

#include <fmt/core.h>

#include "core/errors.hpp"
#include "core/parallel.hpp"
#include "machine/finished_run.hpp"
#include "node/node_cycles.hpp"
#include "units/spread/spread.hpp"

namespace farsim {

Machine::Machine(const MachineConfig& config, int threads) : config_(with_buildable_endpoints(config)) {
  simulation_.enter();
  network_ = std::make_unique<Network>(config_, Time::max(), threads);
  network_->on_progress([this] { report_progress(); });
  const Slabs& slabs = network_->slabs();
  commons_.reserve(slabs.count());
  nodes_.reserve(product(config.torus));
  for (int slab = 0; slab < slabs.count(); ++slab) {
    NodeCommons& commons = commons_.emplace_back(config_, messages_);
    for (NodeId id = slabs.first_node_of_slab(slab); id < slabs.first_node_of_slab(slab + 1); ++id) {
      Node& node =
          nodes_.emplace_back(id, commons, [this](const Transfer& sent, Time time) { network_->send(sent, time); });
      network_->attach(id, node);
      states_.push_back(&node.state());
    }
  }
}

Machine::~Machine() { simulation_.enter(); }

void Machine::for_each_slab(const std::function<void(NodeCommons&, std::span<Node>)>& visit) {
  const Slabs& slabs = network_->slabs();
  const auto first_of = [&](int slab) { return nodes_.begin() + slabs.first_node_of_slab(slab); };
  parallel_for(commons_.size(), {slabs.threads(), {}}, {}, [&](std::size_t slab) {
    visit(commons_[slab], {first_of(static_cast<int>(slab)), first_of(static_cast<int>(slab) + 1)});
  });
}

void Machine::load(std::shared_ptr<const Program> program) {
  if (program->torus.size() != config_.torus) {
    throw InputError(fmt::format("a program for a {} torus cannot run on {}", to_string(program->torus.size()),
                                 to_string(config_.torus)));
  }
  program_ = std::move(program);
  tasks_ = 0;
  for (const NodeProgram& own : program_->nodes) tasks_ += std::ssize(own.tasks());
  messages_.load(*program_, config_, built_memory(config_, program_->buffers.front().bits).banks);
  for_each_slab([&](NodeCommons& commons, std::span<Node> nodes) {
    commons.load(*program_);
    for (Node& node : nodes) node.state().load(*program_);
  });
}

std::int64_t Machine::check_memory(const RunRequest& request) {
  std::vector<std::int64_t> bits(nodes_.size());
  for_each_slab([&](NodeCommons&, std::span<Node> nodes) {
    for (Node& node : nodes) {
      const NodeId id = node.state().id;
      bits[id] = node_memory_bits(
          *program_, id, request.atoms.empty() ? 0 : request.atoms[id].size() / program_->kernels->spreads.size());
    }
  });
  const auto fullest = static_cast<NodeId>(std::ranges::max_element(bits) - bits.begin());
  const std::int64_t most = bits[fullest];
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
  run_start_ = network_->horizon();
  messages_.begin_run(!request.timing_only);
  for_each_slab([&](NodeCommons& commons, std::span<Node> nodes) {
    commons.begin_run(*program_);
    for (Node& node : nodes) {
      node.state().begin_run(request, run_start_);
      if (std::ranges::count(replaced_, node.state().id) == 0) node.begin_run(request);
    }
  });
  for (const NodeState* node : states_) network_->observe(node->id, node->observer != nullptr ? this : nullptr);
  network_->begin_run(run_start_);
  for (Node& node : nodes_) network_->wake(node.state().id, node.advance(run_start_));
  if (stand_in_ != nullptr) stand_in_->begin_run(*this, replaced_);
  simulation_.run();

  const FinishedRun finished{config_, *program_, states_, commons_, messages_, run_start_};
  require_all_done(finished);
  if (stand_in_ != nullptr) stand_in_->end_run();
  RunRecord record = summarize(finished, network_->traffic());
  record.memory_bits = memory_bits;
  return record;
}

void Machine::report_progress() const {
  std::int64_t finished = 0;
  for (const NodeCommons& commons : commons_) finished += commons.tasks_finished;
  request_->progress("machine", static_cast<double>(finished) / static_cast<double>(tasks_));
}

void Machine::link_busy(const LinkId& link, Time start, Time end, std::uint32_t tag) {
  const std::string& stage = program_->stages[messages_.shape_of(tag).stage].name;
  request_->observer->link_busy(link.node, link.axis, link.up, stage, start - run_start_, end - run_start_);
}

const Subgrid& Machine::buffer(NodeId node, BufferId buffer) const { return states_[node]->memory.buffers.at(buffer); }

std::span<const AtomResult> Machine::results(NodeId node) const { return states_[node]->memory.results; }

std::span<const Record> Machine::records(NodeId node, Buffer::Holds kind) const {
  return kind == Buffer::Holds::forces ? states_[node]->memory.forces : states_[node]->memory.positions;
}

}  // namespace farsim
