// A platform of a clocked host and the machine. The host takes a few small steps down the Coulomb forces. It prints the
// first step's forces, and on standard error how long it waited for each step's.
//
// Usage: platform [CONFIG.toml...]

#include <tlm_utils/simple_initiator_socket.h>

#include <cstdio>
#include <farsim/systemc.hpp>
#include <utility>

using farsim::RegisterMap;

class Host : public sc_core::sc_module {
 public:
  tlm_utils::simple_initiator_socket<Host> bus{"bus"};
  sc_core::sc_in<bool> clock{"clock"};
  sc_core::sc_in<bool> interrupt{"interrupt"};

  Host(const sc_core::sc_module_name& name, std::vector<farsim::Vector> positions)
      : sc_module(name), positions_(std::move(positions)) {
    SC_THREAD(run);
  }

 private:
  using SC_CURRENT_USER_MODULE = Host;

  void run() {
    const RegisterMap map{positions_.size()};
    std::vector<farsim::Vector> forces(map.atoms);
    for (int step = 0; step < 3; ++step) {
      std::uint32_t one = 1;
      transfer(tlm::TLM_WRITE_COMMAND, RegisterMap::positions, positions_.data(), map.array_bytes());
      transfer(tlm::TLM_WRITE_COMMAND, RegisterMap::start, &one, sizeof one);
      int ticks = 0;
      do {
        wait(clock.posedge_event());
        ++ticks;
      } while (!interrupt);
      transfer(tlm::TLM_WRITE_COMMAND, RegisterMap::interrupt, &one, sizeof one);
      transfer(tlm::TLM_READ_COMMAND, map.forces(), forces.data(), map.array_bytes());

      std::fprintf(stderr, "step %d: done after %d ticks, at %s\n", step, ticks,
                   sc_core::sc_time_stamp().to_string().c_str());
      for (std::size_t atom = 0; atom < forces.size(); ++atom) {
        const farsim::Vector& force = forces[atom];
        if (step == 0) std::printf("%.17g %.17g %.17g\n", force[0], force[1], force[2]);
        for (int axis = 0; axis < 3; ++axis) positions_[atom][axis] += 1e-4 * force[axis];
      }
    }
    sc_core::sc_pause();
  }

  /// The host's link moves 64 bytes a nanosecond.
  void transfer(tlm::tlm_command command, std::uint64_t address, void* data, std::size_t bytes) {
    tlm::tlm_generic_payload payload;
    payload.set_command(command);
    payload.set_address(address);
    payload.set_data_ptr(static_cast<unsigned char*>(data));
    payload.set_data_length(static_cast<unsigned>(bytes));
    payload.set_streaming_width(static_cast<unsigned>(bytes));
    sc_core::sc_time delay(static_cast<double>(bytes) / 64, sc_core::SC_NS);
    bus->b_transport(payload, delay);
    if (payload.is_response_error()) SC_REPORT_ERROR("host", payload.get_response_string().c_str());
  }

  std::vector<farsim::Vector> positions_;
};

int sc_main(int argc, char** argv) try {
  farsim::Settings settings;
  for (int i = 1; i < argc; ++i) settings.file(argv[i]);
  const farsim::MolecularSystem system = farsim::load_system(settings);

  sc_core::sc_clock clock("clock", 2, sc_core::SC_NS);
  sc_core::sc_signal<bool> interrupt("interrupt");
  Host host("host", system.positions);
  farsim::MachineModule<> machine("machine", settings, system);
  host.clock(clock);
  host.bus(machine.host);
  host.interrupt(interrupt);
  machine.interrupt(interrupt);
  sc_core::sc_start();
  return 0;
} catch (const farsim::Error& error) {
  std::fprintf(stderr, "platform: %s\n", error.what());
  return 1;
}
