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

/// Node 0 of two, whose adder takes ten cycles over the grid, and three more to its result.
class NodeRig : private NodePort {
 public:
  explicit NodeRig(const std::string& setting = "machine.task_ns=0")
      : config_(test::config_with({"machine.clock_ghz=1", "machine.adder.lanes=1", "machine.adder.depth=4", setting})) {
    auto kernels = std::make_shared<KernelSet>();
    kernels->offsets = {{.grid_bits = 32}};
    program_.torus = Torus({2, 1, 1});
    program_.kernels = kernels;
    program_.buffers = {{"grid", kWords.size, 32}, {"copy", kWords.size, 32}, {"total", {1, 1, 1}, 64}};
    program_.stages = {{"test"}};
    program_.nodes.resize(2);
    own().boxes = {kWords, kWords, {{}, {1, 1, 1}}};
  }

  Buffer& buffer(BufferId id) { return program_.buffers[id]; }
  NodeProgram& own() { return program_.nodes[0]; }

  void start() {
    begin();
    drain();
  }

  void begin() {
    send_buffers_.load(program_);
    node.load(program_);
    begin_again();
  }

  /// The grid holds 1 to 10.
  void begin_again() {
    Subgrid grid = Subgrid::whole(kWords.size, 32);
    for (int i = 0; i < 10; ++i) grid.words().write(i, i + 1);
    RunRequest request;
    request.preload = &grid;
    node.begin_run(request, Time{0}, stages_);
  }

  void drain() {
    while (wake_ != Time::max()) node.advance(std::exchange(wake_, Time::max()) + Time{1});
  }

  double finish_ns(int task) const { return to_ns(node.tasks()[task].finish); }

 private:
  void wake_at(Time time) override { wake_ = std::min(wake_, time); }
  void send(std::uint32_t tag, const Route&, const PacketFormat& format, Time) override {
    sent.push_back(tag);
    packets += format.packets();
  }
  void task_finished() override {}

  Config config_;
  Program program_;
  SendBufferPool send_buffers_;
  std::vector<StageRecord> stages_{1};
  Time wake_ = Time::max();

 public:
  Node node{0, config_.machine, send_buffers_, *this};
  std::vector<std::uint32_t> sent;
  std::uint32_t packets = 0;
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
  CHECK(rig.finish_ns(0) == 13);
  CHECK(rig.finish_ns(1) == 23);
  CHECK(rig.node.memory().buffers[kTotal].words()[0] == 55);
}

TEST_CASE("a task that would overflow the simulated time is refused") {
  struct EndlessUnit : Unit {
    UnitCycles execute(const Operation&, NodeMemory&) override { return {1, 10'000'000'000'000}; }
  };
  NodeRig rig;
  rig.node.replace_unit(adder_unit(), std::make_unique<EndlessUnit>());
  rig.own().tasks = {{kSum}};
  CHECK_THROWS_WITH(rig.start(), Catch::Contains("an hour of simulated time"));
}

TEST_CASE("a task that follows another waits for its last result") {
  NodeRig rig;
  rig.own().tasks = {{kSum}, {.operation = kSum, .follows_previous = true}};
  rig.start();
  CHECK(rig.finish_ns(1) == 26);
}

TEST_CASE("set-up time and a slow memory port lengthen a task") {
  const auto finish_with = [](const std::string& setting) {
    NodeRig rig(setting);
    rig.own().tasks = {{kSum}};
    rig.start();
    return rig.finish_ns(0);
  };
  CHECK(finish_with("machine.task_ns=100") == 113);
  CHECK(finish_with("machine.memory_bytes_per_cycle=1") == 40 + 3);
}

TEST_CASE("a task behind others waits for memory for as long as only the port holds their unit") {
  // The port takes 40 ns over a task of 10.
  NodeRig rig("machine.memory_bytes_per_cycle=1");
  rig.own().tasks = {{kSum}, {kSum}, {kSum}};
  rig.start();
  for (int task = 0; task < 3; ++task) CHECK(to_ns(rig.node.tasks()[task].memory_wait) == 30 * task);
}

TEST_CASE("a task does not wait for the part of a memory stall that was over when it became ready") {
  const auto [ready_ns, wait_ns] = GENERATE(table<double, double>({{5, 30}, {25, 15}, {60, 0}}));
  NodeRig rig("machine.memory_bytes_per_cycle=1");
  rig.own().targets = {1};
  rig.own().messages = {copy_to(1, WriteMode::overwrite)};
  rig.own().messages[0].part = {{}, {1, 1, 1}};
  rig.own().tasks = {sending_one_message(), {kSum}, summing_the_copy()};
  rig.begin();
  rig.node.advance(Time{1});
  rig.node.receive(rig.sent.at(0), 0, 1, from_ns(ready_ns));
  rig.drain();
  CHECK(to_ns(rig.node.tasks()[2].memory_wait) == wait_ns);
}

TEST_CASE("a message to the node itself is a copy, and uses no network") {
  NodeRig rig;
  rig.own().targets = {20};
  rig.own().messages = {copy_to(0, WriteMode::accumulate)};
  rig.own().tasks = {sending_one_message(), sending_one_message(), summing_the_copy()};
  rig.start();
  CHECK(rig.sent.empty());
  CHECK(rig.node.memory().buffers[kTotal].words()[0] == 110);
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
  REQUIRE(rig.node.memory().buffers[kTotal].words()[0] == 0);

  for (const int message : {1, 2, 0}) rig.node.receive(rig.sent[message], 0, 1, from_ns(100));
  const WordArray& copy = rig.node.memory().buffers[kCopy].words();
  for (int i = 0; i < 10; ++i) CHECK(copy[i] == (i < 3 || i >= 6 ? i + 1 : 0));
  CHECK(rig.node.memory().buffers[kTotal].words()[0] == 55);
}

TEST_CASE("a node works up to its horizon, each thing at its own time, and no further") {
  NodeRig rig;
  rig.own().tasks = {{kSum}, {kSum}, {kSum}};
  rig.begin();
  rig.node.advance(from_ns(33));
  CHECK(rig.finish_ns(0) == 13);
  CHECK(rig.finish_ns(1) == 23);
  CHECK(rig.node.tasks()[2].finish == Time::max());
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

  rig.node.receive(rig.sent.at(0), first_to_come, 1, from_ns(50));
  if (works_between) rig.drain();
  rig.node.receive(rig.sent.at(0), 1 - first_to_come, 1, from_ns(80));
  rig.drain();
  CHECK(rig.finish_ns(1) == 80 + 13);
  CHECK(rig.node.memory().buffers[kTotal].words()[0] == 5);
}

TEST_CASE("a persistent buffer keeps its words from run to run, until a program is loaded") {
  const bool persistent = GENERATE(false, true);
  NodeRig rig;
  rig.buffer(kCopy).persistent = persistent;
  rig.own().targets = {10};
  rig.own().messages = {copy_to(0, WriteMode::accumulate)};
  rig.own().tasks = {sending_one_message(), summing_the_copy()};
  rig.start();
  rig.begin_again();
  rig.drain();
  CHECK(rig.node.memory().buffers[kTotal].words()[0] == (persistent ? 110 : 55));
  rig.start();
  CHECK(rig.node.memory().buffers[kTotal].words()[0] == 55);
}

TEST_CASE("a message of records takes only the packets that they fill, and meets the same target") {
  struct RecordMaker : Unit {
    std::uint32_t words = 0;
    UnitCycles execute(const Operation&, NodeMemory& memory) override {
      memory.words_in_use[kGrid] = words;
      return {1, 1};
    }
  };
  const auto [words, packets] = GENERATE(std::pair(0U, 1U), std::pair(4U, 1U), std::pair(5U, 2U), std::pair(10U, 3U));
  NodeRig rig;
  auto maker = std::make_unique<RecordMaker>();
  maker->words = words;
  rig.node.replace_unit(adder_unit(), std::move(maker));
  rig.buffer(kGrid).holds_records = rig.buffer(kCopy).holds_records = true;
  rig.own().targets = {10};
  rig.own().messages = {copy_to(1, WriteMode::overwrite)};
  rig.own().tasks = {{.operation = kSum, .messages = 1}, {.operation = ForwardOp{}, .waits = {0, 1}}};
  rig.start();
  REQUIRE(rig.packets == packets);

  for (std::uint32_t packet = 0; packet < packets; ++packet)
    rig.node.receive(rig.sent.at(0), packet, 1, from_ns(50 + packet));
  rig.drain();
  CHECK(rig.finish_ns(1) == 49 + packets);
  CHECK(rig.node.memory().words_in_use[kCopy] == words);
  for (std::uint32_t i = 1; i < 10; ++i) CHECK(rig.node.memory().buffers[kCopy].words()[i] == (i < words ? i + 1 : 0));
}

TEST_CASE("more words than a counter's target are an error") {
  NodeRig rig;
  rig.own().targets = {9};
  rig.own().messages = {copy_to(0, WriteMode::overwrite)};
  rig.own().tasks = {sending_one_message()};
  CHECK_THROWS_WITH(rig.start(), Catch::Contains("counter 0 passed its target"));
}

TEST_CASE("a task starts with its counter's latest packet, and a doubled packet is an error") {
  NodeRig rig;
  rig.own().targets = {10};
  rig.own().messages = {copy_to(1, WriteMode::overwrite)};
  rig.own().tasks = {sending_one_message(), summing_the_copy()};
  rig.start();
  REQUIRE(rig.sent.size() == 1);

  // The node's own three packets come back to it, out of order.
  rig.node.receive(rig.sent[0], 2, 1, from_ns(70));
  rig.node.receive(rig.sent[0], 0, 1, from_ns(50));
  rig.drain();
  CHECK(rig.node.tasks()[1].finish == Time::max());
  SECTION("the missing one") {
    rig.node.receive(rig.sent[0], 1, 1, from_ns(60));
    rig.drain();
    CHECK(rig.finish_ns(1) == 70 + 13);
    CHECK(rig.node.memory().buffers[kTotal].words()[0] == 55);
  }
  SECTION("one of no message") {
    CHECK_THROWS_WITH(rig.node.receive(7, 0, 1, from_ns(60)), Catch::Contains("doubled or misrouted"));
  }
  SECTION("one too many") {
    rig.node.receive(rig.sent[0], 2, 1, from_ns(60));
    CHECK_THROWS_WITH(rig.node.receive(rig.sent[0], 1, 1, from_ns(60)), Catch::Contains("passed its target"));
  }
}

}  // namespace
}  // namespace farsim
