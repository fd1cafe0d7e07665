#include <tlm_utils/simple_initiator_socket.h>

#include <catch2/catch.hpp>
#include <farsim/systemc.hpp>
#include <functional>

#include "small_run.hpp"

namespace farsim::test {
namespace {

using Map = RegisterMap;
using sc_core::SC_NS;
using sc_core::sc_time;
using sc_core::sc_time_stamp;

/// A kernel for one test, since a kernel takes no new modules once it has run.
class FreshKernel {
 public:
  FreshKernel() {
    static auto* const kept = new std::vector<sc_core::sc_simcontext*>;  // One that has had threads cannot be deleted.
    sc_core::sc_curr_simcontext = sc_core::sc_default_global_context = kept->emplace_back(new sc_core::sc_simcontext);
  }
  ~FreshKernel() { sc_core::sc_curr_simcontext = sc_core::sc_default_global_context = before_; }

 private:
  sc_core::sc_simcontext* before_ = sc_core::sc_get_curr_simcontext();
};

/// A machine, and a thread that runs a script against it.
struct Rig : sc_core::sc_module {
  using SC_CURRENT_USER_MODULE = Rig;
  using Change = std::function<void(tlm::tlm_generic_payload&)>;

  Rig(const sc_core::sc_module_name& name, const Settings& settings, const MolecularSystem& system, bool wired = true)
      : sc_module(name), machine("machine", settings, system) {
    bus(machine.host);
    if (wired) machine.interrupt(interrupt);
    SC_THREAD(run);
  }

  void run() {
    script();
    finished = true;
  }

  tlm::tlm_response_status send(tlm::tlm_command command, std::uint64_t address, void* data, std::size_t bytes,
                                const Change& change = {}) {
    tlm::tlm_generic_payload payload;
    payload.set_command(command);
    payload.set_address(address);
    payload.set_data_ptr(static_cast<unsigned char*>(data));
    payload.set_data_length(static_cast<unsigned>(bytes));
    payload.set_streaming_width(static_cast<unsigned>(bytes));
    if (change) change(payload);
    bus->b_transport(payload, delay);
    return payload.get_response_status();
  }

  template <class T>
  tlm::tlm_response_status write(std::uint64_t address, T value, const Change& change = {}) {
    return send(tlm::TLM_WRITE_COMMAND, address, &value, sizeof value, change);
  }

  template <class T = std::uint32_t>
  T read(std::uint64_t address) {
    T value{};
    CHECK(send(tlm::TLM_READ_COMMAND, address, &value, sizeof value) == tlm::TLM_OK_RESPONSE);
    return value;
  }

  std::vector<Vector> read_array(std::uint64_t address) {
    std::vector<Vector> array(machine.map().atoms);
    CHECK(send(tlm::TLM_READ_COMMAND, address, array.data(), machine.map().array_bytes()) == tlm::TLM_OK_RESPONSE);
    return array;
  }

  void start(std::vector<Vector> positions) {
    CHECK(send(tlm::TLM_WRITE_COMMAND, Map::positions, positions.data(), machine.map().array_bytes()) ==
          tlm::TLM_OK_RESPONSE);
    CHECK(write(Map::start, 1U) == tlm::TLM_OK_RESPONSE);
  }

  tlm_utils::simple_initiator_socket<Rig> bus{"bus"};
  sc_core::sc_signal<bool> interrupt{"interrupt"};
  MachineModule<> machine;
  sc_time delay;
  std::function<void()> script;
  bool finished = false;
};

struct Ticker : sc_core::sc_module {
  using SC_CURRENT_USER_MODULE = Ticker;

  explicit Ticker(const sc_core::sc_module_name& name) : sc_module(name) {
    SC_METHOD(tick);
    sensitive << clock.posedge_event();
    dont_initialize();
  }
  void tick() { ++ticks; }

  sc_core::sc_clock clock{"clock", 10, SC_NS};
  int ticks = 0;
};

TEST_CASE("two modules give the Evaluator's forces after its time, beside a clock, at any resolution") {
  const double step_ns = GENERATE(1e-3, 1e-6, 1.0);
  const FreshKernel kernel;
  if (step_ns != 1e-3) sc_core::sc_set_time_resolution(step_ns == 1 ? 1e6 : 1, sc_core::SC_FS);
  const MolecularSystem water = load_system(small_run());
  Ticker ticker("ticker");

  const auto script_for = [&](Rig& rig, const Settings& settings) {
    rig.script = [&, settings] {
      Evaluator evaluator(settings, water, Model::machine);
      for (int step = 0; step < 3; ++step) {
        const Evaluation expected = evaluator.evaluate(shaken(water.positions, step));
        const sc_time began = sc_time_stamp();  // NOLINT(performance-unnecessary-copy-initialization): it moves on
        const int ticks = ticker.ticks;
        rig.start(shaken(water.positions, step));
        CHECK(rig.read(Map::status) == Map::busy);
        sc_core::wait(rig.interrupt.posedge_event());

        CHECK((sc_time_stamp() - began).to_seconds() * 1e9 ==
              Approx(*expected.total_ns()).epsilon(0).margin(0.501 * step_ns));
        CHECK(ticker.ticks - ticks == Approx(*expected.total_ns() / 10).margin(1.1));
        CHECK(rig.read(Map::status) == Map::done);
        CHECK(rig.read<std::int64_t>(Map::cycles) == *expected.total_cycles());
        CHECK(rig.read<double>(Map::time_ns) == *expected.total_ns());
        CHECK(rig.read<double>(Map::energy) == expected.energy());
        CHECK(rig.read<double>(Map::far_energy) == expected.far_energy());
        CHECK(rig.read_array(rig.machine.map().forces()) == expected.forces());
        CHECK(rig.read_array(rig.machine.map().far_forces()) == expected.far_forces());
        CHECK(rig.machine.evaluation().value().digest() == expected.digest());
      }
      CHECK(rig.write(Map::interrupt, 1U) == tlm::TLM_OK_RESPONSE);
    };
  };
  const Settings other = small_run().set("method.solver", "fft").set("machine.torus", "3x1x2");
  Rig first("first", small_run(), water);
  Rig second("second", other, water);
  script_for(first, small_run());
  script_for(second, other);
  sc_core::sc_start(50, sc_core::SC_US);
  CHECK((first.finished && second.finished));
  CHECK_FALSE((first.interrupt.read() || second.interrupt.read()));
}

TEST_CASE("a host that runs ahead of the kernel, and has no interrupt, sees the status of its own time") {
  const FreshKernel kernel;
  const MolecularSystem water = load_system(small_run());
  const double ns = *Evaluator(small_run(), water, Model::machine).evaluate(water.positions).total_ns();
  Rig rig("rig", small_run(), water, false);
  rig.script = [&] {
    CHECK(rig.read(Map::atom_count) == 120);
    rig.delay = sc_time(500, SC_NS);
    rig.write(Map::start, 1U);  // With the positions that the module was made with.
    rig.delay += sc_time(ns - 0.01, SC_NS);
    CHECK(rig.read(Map::status) == Map::busy);
    CHECK_FALSE(rig.machine.evaluation());
    rig.delay += sc_time(0.02, SC_NS);
    CHECK(rig.read(Map::status) == Map::done);
    CHECK(rig.read(Map::interrupt) == 1);
  };
  sc_core::sc_start();
  CHECK(rig.finished);
}

TEST_CASE("a bad transaction gets its response status, and changes nothing") {
  const FreshKernel kernel;
  const MolecularSystem water = load_system(small_run());
  Rig rig("rig", small_run(), water);
  const Map map = rig.machine.map();
  rig.script = [&] {
    double word = 0;
    unsigned char mask = 0xff;
    const auto read_word = [&](std::uint64_t address) { return rig.send(tlm::TLM_READ_COMMAND, address, &word, 8); };
    for (const std::uint64_t address : {Map::far_energy + 8, map.size(), map.size() - 4, map.forces() - 4, UINT64_MAX})
      CHECK(read_word(address) == tlm::TLM_ADDRESS_ERROR_RESPONSE);
    for (const std::uint64_t address : {Map::status, Map::energy, map.forces()})
      CHECK(rig.write(address, 1U) == tlm::TLM_COMMAND_ERROR_RESPONSE);
    CHECK(rig.write(Map::start, std::uint8_t{1}) == tlm::TLM_BURST_ERROR_RESPONSE);
    CHECK(rig.write(Map::start, 2U) == tlm::TLM_GENERIC_ERROR_RESPONSE);
    CHECK(rig.write(Map::positions, 9.0, [](auto& p) { p.set_streaming_width(4); }) == tlm::TLM_BURST_ERROR_RESPONSE);
    CHECK(rig.write(Map::positions, 9.0, [](auto& p) { p.set_data_length(0); }) == tlm::TLM_BURST_ERROR_RESPONSE);
    CHECK(rig.write(Map::positions, 9.0, [&](auto& p) { p.set_byte_enable_ptr(&mask); }) ==
          tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE);
    CHECK(rig.send(tlm::TLM_IGNORE_COMMAND, Map::positions, &word, 8) == tlm::TLM_OK_RESPONSE);
    CHECK(read_word(map.forces()) == tlm::TLM_GENERIC_ERROR_RESPONSE);
    CHECK(rig.read(Map::status) == Map::idle);

    rig.write(Map::start, 1U);
    sc_core::wait(10, SC_NS);
    CHECK(rig.write(Map::start, 1U) == tlm::TLM_GENERIC_ERROR_RESPONSE);
    CHECK(rig.write(Map::positions, 9.0) == tlm::TLM_GENERIC_ERROR_RESPONSE);
    CHECK(read_word(map.forces()) == tlm::TLM_GENERIC_ERROR_RESPONSE);
    sc_core::wait(rig.interrupt.posedge_event());
    CHECK(rig.read_array(Map::positions) == water.positions);
    CHECK(read_word(map.size() - 8) == tlm::TLM_OK_RESPONSE);

    tlm::tlm_generic_payload debug;
    debug.set_write();
    debug.set_address(map.forces() - 4);
    debug.set_data_ptr(reinterpret_cast<unsigned char*>(&word));
    debug.set_data_length(8);
    CHECK(rig.bus->transport_dbg(debug) == 4);
    debug.set_address(Map::energy);
    CHECK(rig.bus->transport_dbg(debug) == 0);
    debug.set_read();
    CHECK(rig.bus->transport_dbg(debug) == 8);
    CHECK(word == rig.machine.evaluation().value().energy());
  };
  sc_core::sc_start();
  CHECK(rig.finished);
}

// After a thread has run, SystemC 2.3.4 leaves the address sanitizer without the bounds of the main stack. It then
// takes an exception for an overflow.
#ifndef __SANITIZE_ADDRESS__
TEST_CASE("a failed evaluation raises the interrupt and says why, and the next one works") {
  const FreshKernel kernel;
  sc_core::sc_report_handler::set_actions("/farsim/evaluation", sc_core::SC_DO_NOTHING);
  const MolecularSystem water = load_system(small_run());
  Rig rig("rig", small_run(), water);
  rig.script = [&] {
    rig.write(Map::positions + 4 * sizeof(Vector), std::nan(""));
    rig.write(Map::start, 1U);
    sc_core::wait(rig.interrupt.posedge_event());
    CHECK(rig.read(Map::status) == Map::failed);
    CHECK_THAT(rig.machine.error().value().what(), Catch::Contains("atom 5"));
    rig.start(water.positions);
    sc_core::wait(rig.interrupt.posedge_event());
    CHECK(rig.read(Map::status) == Map::done);
    CHECK_FALSE(rig.machine.error());
  };
  sc_core::sc_start();
  CHECK(rig.finished);
}
#endif

}  // namespace
}  // namespace farsim::test
