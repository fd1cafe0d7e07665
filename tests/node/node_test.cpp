// The sequencer alone, with programs written by hand. A cycle is a nanosecond.

#include "node/node.hpp"

#include <catch2/catch.hpp>

#include "support/settings.hpp"
#include "units/adder/adder.hpp"

namespace farsim {
namespace {

constexpr BufferId kGrid = 0;
constexpr BufferId kCopy = 1;
constexpr BufferId kTotal = 2;
const Box kWords{{}, {10, 1, 1}};
const SumOp kSum{kGrid, kTotal};

// From the RTL: see docs/node.md. With ten words padded to eleven, and one lane, the adder is busy for 11 cycles of
// reads, 10 to their data and 1 to add. Its total is counted 6 later.
constexpr double kSequencer = 6;
constexpr double kBusy = 22;
constexpr double kTask = kBusy + 6;

struct OwnProgram : NodeProgram {
  std::vector<Task> tasks;
  std::vector<Message> messages;
};

/// Node 0 of two.
class NodeRig {
 public:
  explicit NodeRig(const std::string& setting = "machine.task_ns=0")
      : config_(test::config_with({"machine.clock_ghz=1", "machine.adder.lanes=1", "machine.adder.depth=4", setting})) {
    auto kernels = std::make_shared<KernelSet>();
    kernels->offsets = {{.grid_bits = 32}};
    program_.torus = Torus({2, 1, 1});
    program_.kernels = kernels;
    program_.buffers = {{"grid", kWords.size, 32}, {"copy", kWords.size, 32}, {"total", {1, 1, 1}, 64}};
    program_.stages = {{"test"}};
    own_.boxes = {kWords, kWords, {{}, {1, 1, 1}}};
    own_.code = std::make_shared<NodeCode>();
    program_.nodes.assign(2, own_);
  }

  Buffer& buffer(BufferId id) { return program_.buffers[id]; }
  OwnProgram& own() { return own_; }

  void start() {
    begin();
    drain();
  }

  void begin() {
    NodeCode code{own_.tasks, {}};
    for (const Message& message : own_.messages) {
      code.messages.push_back({message, {}});
      code.messages.back().count_from(program_.torus, own_.boxes[message.from], {message.route.destination, 0, 0});
    }
    own_.code = std::make_shared<NodeCode>(code);
    program_.nodes[0] = own_;
    commons_.load(program_);
    messages_.load(program_, config_.machine, commons_.memory.banks);
    node.state().load(program_);
    begin_again();
  }

  /// The grid holds 1 to 10.
  void begin_again() {
    Subgrid grid = Subgrid::whole(kWords.size, 32);
    for (int i = 0; i < 10; ++i) grid.words().write(i, i + 1);
    RunRequest request;
    request.preload = &grid;
    request.timing_only = !has_data;
    messages_.begin_run(has_data);
    commons_.begin_run(program_);
    node.state().begin_run(request, Time{0});
    node.begin_run(request);
  }

  void drain() { node.advance(Time::max()); }

  void receive(std::uint32_t tag, std::uint32_t packet, double ns) {
    node.receive(std::array{Arrival{from_ns(ns), tag, packet, 1}});
  }

  double finish_ns(int task) { return to_ns(node.state().tasks[task].finish); }

 private:
  void note(const Transfer& transfer, Time) {
    sent.push_back(transfer.tag);
    packets += transfer.packets;
  }

  Config config_;
  OwnProgram own_;
  Program program_;
  MessageTable messages_;
  NodeCommons commons_{config_.machine, messages_};

 public:
  Node node{0, commons_, std::bind_front(&NodeRig::note, this)};
  std::vector<std::uint32_t> sent;
  std::uint32_t packets = 0;
  bool has_data = true;
};

Task sending_one_message() { return {.operation = ForwardOp{}, .messages = 1}; }
Task summing_the_copy() { return {.operation = SumOp{kCopy, kTotal}, .waits = {0, 1}}; }
Message copy_to(NodeId node, WriteMode mode) {
  return {.part = kWords, .route = Route::to(node), .from = kGrid, .to = kCopy, .counter = 0, .mode = mode};
}

TEST_CASE("a unit takes its next task while the last is still in its pipeline") {
  NodeRig rig;
  rig.own().tasks = {{kSum}, {kSum}};
  rig.start();
  CHECK(rig.finish_ns(0) == kSequencer + kTask);
  CHECK(rig.finish_ns(1) == kSequencer + kBusy + kTask);
  CHECK(rig.node.state().memory.buffers[kTotal].words()[0] == 55);
}

TEST_CASE("a task that would overflow the simulated time is refused") {
  NodeRig rig("machine.clock_ghz=0.001");
  rig.own().boxes[kCopy].size = {4096, 4096, 256};
  rig.own().tasks = {{SumOp{kCopy, kTotal}}};
  rig.has_data = false;
  CHECK_THROWS_WITH(rig.start(), Catch::Contains("an hour of simulated time"));
}

TEST_CASE("a task that follows another waits for its last result") {
  NodeRig rig;
  rig.own().tasks = {{kSum}, {.operation = kSum, .follows_previous = true}};
  rig.start();
  CHECK(rig.finish_ns(1) == 2 * (kSequencer + kTask));
}

TEST_CASE("set-up time lengthens a task") {
  NodeRig rig("machine.task_ns=100");
  rig.own().tasks = {{kSum}};
  rig.start();
  CHECK(rig.finish_ns(0) == kSequencer + 100 + kTask);
}

TEST_CASE("sums on arrival take the read port from a task, and plain writes do not") {
  const WriteMode mode = GENERATE(WriteMode::overwrite, WriteMode::accumulate);
  constexpr int kPackets = 10;
  constexpr int kMessages = 5;
  NodeRig rig("machine.link.payload_bytes=4");
  rig.own().targets = {kPackets * kMessages};
  rig.own().messages.assign(kMessages, copy_to(1, mode));
  rig.own().tasks = {{.operation = ForwardOp{}, .messages = kMessages},
                     {.operation = kSum, .waits = {1, 1}},
                     {.operation = ForwardOp{}, .first_message = kMessages, .messages = 1}};
  rig.own().targets.push_back(1);
  rig.own().messages.push_back(
      {.part = {{}, {1, 1, 1}}, .route = Route::to(1), .from = kGrid, .to = kCopy, .counter = 1});
  rig.start();
  // The task starts as a burst of packets does, one a cycle.
  rig.receive(rig.sent.at(kMessages), 0, 1000);
  for (int i = 0; i < kPackets * kMessages; ++i)
    rig.receive(rig.sent[i / kPackets], i % kPackets, 1000 + kSequencer + 1 + i);
  rig.drain();
  CHECK(to_ns(rig.node.state().tasks[1].memory_wait) ==
        (mode == WriteMode::accumulate ? kPackets * kMessages + 11 - kBusy : 0));
}

TEST_CASE("packets that come at once are written one a cycle") {
  NodeRig rig;
  rig.own().targets = {10};
  rig.own().messages = {copy_to(1, WriteMode::overwrite)};
  rig.own().tasks = {sending_one_message(), summing_the_copy()};
  rig.start();
  for (const std::uint32_t packet : {0, 1, 2}) rig.receive(rig.sent.at(0), packet, 100);
  rig.drain();
  CHECK(rig.finish_ns(1) == 102 + kSequencer + kTask);
}

TEST_CASE("a message to the node itself is a copy, and uses no network") {
  NodeRig rig;
  rig.own().targets = {20};
  rig.own().messages = {copy_to(0, WriteMode::accumulate)};
  rig.own().tasks = {sending_one_message(), sending_one_message(), summing_the_copy()};
  rig.start();
  CHECK(rig.sent.empty());
  CHECK(rig.node.state().memory.buffers[kTotal].words()[0] == 110);
}

TEST_CASE("a task's messages may come from several buffers, and carry the words that those had when it ended") {
  NodeRig rig;
  const Box head{{}, {3, 1, 1}};
  const Box tail{{6, 0, 0}, {4, 1, 1}};
  const Box word{{}, {1, 1, 1}};
  rig.own().targets = {8};
  rig.own().messages = {copy_to(1, WriteMode::overwrite),
                        copy_to(1, WriteMode::overwrite),
                        {.part = word, .route = Route::to(1), .from = kTotal, .to = kTotal, .counter = 0}};
  rig.own().messages[0].part = head;
  rig.own().messages[1].part = tail;
  rig.own().tasks = {{.operation = kSum, .messages = 3}, {.operation = SumOp{kCopy, kTotal}, .follows_previous = true}};
  rig.start();
  REQUIRE(rig.sent.size() == 3);
  REQUIRE(rig.node.state().memory.buffers[kTotal].words()[0] == 0);

  for (const int message : {1, 2, 0}) rig.receive(rig.sent[message], 0, 100);
  rig.drain();
  const WordArray& copy = rig.node.state().memory.buffers[kCopy].words();
  for (int i = 0; i < 10; ++i) CHECK(copy[i] == (i < 3 || i >= 6 ? i + 1 : 0));
  CHECK(rig.node.state().memory.buffers[kTotal].words()[0] == 55);
}

TEST_CASE("a node works up to its horizon, each thing at its own time, and no further") {
  NodeRig rig;
  rig.own().tasks = {{kSum}, {kSum}, {kSum}};
  rig.begin();
  rig.node.advance(from_ns(kSequencer + 2 * kBusy + kTask));
  CHECK(rig.finish_ns(0) == kSequencer + kTask);
  CHECK(rig.finish_ns(1) == kSequencer + kBusy + kTask);
  CHECK(rig.node.state().tasks[2].finish == Time::max());
}

TEST_CASE("a word in two packets counts when both have come, in either order, however far the node has worked") {
  const std::uint32_t first_to_come = GENERATE(0, 1);
  const bool works_between = GENERATE(false, true);
  NodeRig rig("machine.link.payload_bytes=2");
  rig.own().targets = {1};
  rig.own().messages = {copy_to(1, WriteMode::overwrite)};
  rig.own().messages[0].part = {{4, 0, 0}, {1, 1, 1}};
  rig.own().tasks = {sending_one_message(), summing_the_copy()};
  rig.start();

  rig.receive(rig.sent.at(0), first_to_come, 50);
  if (works_between) rig.drain();
  rig.receive(rig.sent.at(0), 1 - first_to_come, 80);
  rig.drain();
  CHECK(rig.finish_ns(1) == 80 + kSequencer + kTask);
  CHECK(rig.node.state().memory.buffers[kTotal].words()[0] == 5);
}

TEST_CASE("more words than a counter's target are an error") {
  NodeRig rig;
  rig.own().targets = {9};
  rig.own().messages = {copy_to(0, WriteMode::overwrite)};
  rig.own().tasks = {sending_one_message()};
  CHECK_THROWS_WITH(rig.start(), Catch::Contains("counter 0 passed its target"));
}

TEST_CASE("a packet that has made more hops than its message has counters is an error") {
  NodeRig rig;
  rig.own().targets = {10};
  rig.own().messages = {copy_to(1, WriteMode::overwrite)};
  rig.own().messages[0].counts_by_hops = true;
  rig.own().tasks = {sending_one_message()};
  rig.start();
  CHECK_THROWS_WITH(rig.receive(rig.sent[0], 0, 70), Catch::Contains("misrouted"));
}

TEST_CASE("a task starts with its counter's latest packet, and a doubled packet is an error") {
  NodeRig rig;
  rig.own().targets = {10};
  rig.own().messages = {copy_to(1, WriteMode::overwrite)};
  rig.own().tasks = {sending_one_message(), summing_the_copy()};
  rig.start();
  REQUIRE(rig.sent.size() == 1);

  // The node's own three packets come back to it, out of order.
  rig.receive(rig.sent[0], 2, 50);
  rig.receive(rig.sent[0], 0, 60);
  rig.drain();
  CHECK(rig.node.state().tasks[1].finish == Time::max());
  SECTION("the missing one") {
    rig.receive(rig.sent[0], 1, 70);
    rig.drain();
    CHECK(rig.finish_ns(1) == 70 + kSequencer + kTask);
    CHECK(rig.node.state().memory.buffers[kTotal].words()[0] == 55);
  }
  SECTION("one of no message") { CHECK_THROWS_WITH(rig.receive(7, 0, 70), Catch::Contains("doubled or misrouted")); }
  SECTION("one too many") {
    rig.receive(rig.sent[0], 2, 70);
    CHECK_THROWS_WITH(rig.receive(rig.sent[0], 1, 70), Catch::Contains("passed its target"));
  }
}

}  // namespace
}  // namespace farsim
