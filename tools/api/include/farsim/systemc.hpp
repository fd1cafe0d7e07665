#pragma once

// The machine as a module of your own SystemC platform. Only this header needs SystemC.

#include <tlm_utils/simple_target_socket.h>

#include <algorithm>
#include <cstring>
#include <farsim/farsim.hpp>
#include <systemc>
#include <tlm>

namespace farsim {
inline namespace v1 {

/// A MachineModule's byte addresses, from 0. Values are in this computer's byte order.
struct RegisterMap {
  static constexpr std::uint64_t start = 0x00;       ///< uint32: write 1 to start an evaluation.
  static constexpr std::uint64_t interrupt = 0x04;   ///< uint32: 1 once an evaluation has ended; write 1 to clear.
  static constexpr std::uint64_t status = 0x08;      ///< uint32: a Status.
  static constexpr std::uint64_t atom_count = 0x0c;  ///< uint32
  static constexpr std::uint64_t cycles = 0x10;      ///< uint64: Evaluation::total_cycles()
  static constexpr std::uint64_t time_ns = 0x18;     ///< double: Evaluation::total_ns()
  static constexpr std::uint64_t energy = 0x20;      ///< double
  static constexpr std::uint64_t far_energy = 0x28;  ///< double

  enum Status : std::uint32_t { idle, busy, done, failed };

  // Three arrays, each with x, y and z of every atom as doubles.
  static constexpr std::uint64_t positions = 0x100;
  constexpr std::uint64_t forces() const { return positions + array_bytes(); }
  constexpr std::uint64_t far_forces() const { return forces() + array_bytes(); }

  constexpr std::uint64_t array_bytes() const { return atoms * sizeof(Vector); }
  /// The range of addresses that an interconnect should give the module.
  constexpr std::uint64_t size() const { return far_forces() + array_bytes(); }

  std::uint64_t atoms = 0;
};

/// The simulated machine behind a TLM-2.0 target socket.
///
/// - Timing: an evaluation ends Evaluation::total_ns() after its start, to the nearest step of your kernel's time. A
///   transaction first waits out its annotated delay, and adds none: the time of the host's link is your bus's to add.
/// - Nothing enters or leaves the torus while it works. So its events run at the start, in a kernel of its own with
///   steps of 1 fs, and the results stay hidden until their time has come in yours.
/// - Not modelled: byte enables, streaming and direct memory access.
template <unsigned BusWidth = 32>
class MachineModule : public sc_core::sc_module {
 public:
  tlm_utils::simple_target_socket<MachineModule, BusWidth> host{"host"};
  /// Follows RegisterMap::interrupt. It may be left unbound.
  sc_core::sc_port<sc_core::sc_signal_inout_if<bool>, 1, sc_core::SC_ZERO_OR_MORE_BOUND> interrupt{"interrupt"};

  /// Throws what Evaluator's constructor throws. The array of positions starts with the system's.
  MachineModule(const sc_core::sc_module_name& name, const Settings& settings, const MolecularSystem& system)
      : sc_module(name),
        evaluator_(settings, system, Model::machine),
        map_{system.charges.size()},
        bytes_(map_.size()) {
    store(RegisterMap::atom_count, static_cast<std::uint32_t>(map_.atoms));
    store_array(RegisterMap::positions, system.positions);
    host.register_b_transport(this, &MachineModule::transport);
    host.register_transport_dbg(this, &MachineModule::debug_transport);

    // A method runs on the main stack. The host's thread might have too small a one for an evaluation.
    SC_METHOD(evaluate);
    sensitive << started_;
    dont_initialize();
    SC_METHOD(finish);
    sensitive << ended_;
    dont_initialize();
    SC_METHOD(drive_interrupt);
    sensitive << interrupt_changed_;
  }

  const RegisterMap& map() const { return map_; }
  /// All results of the latest evaluation, while the status is `done`.
  std::optional<Evaluation> evaluation() const { return status() == RegisterMap::done ? evaluation_ : std::nullopt; }
  /// Why the latest evaluation failed, while the status is `failed`.
  std::optional<Error> error() const { return status() == RegisterMap::failed ? error_ : std::nullopt; }

 private:
  using SC_CURRENT_USER_MODULE = MachineModule;

  enum class Use { command, state, positions, result };
  struct Region {
    std::uint64_t begin;
    std::uint64_t end;
    Use use;
  };

  std::optional<Region> region_at(std::uint64_t address) const {
    using Map = RegisterMap;
    for (const Region& region :
         {Region{Map::start, Map::interrupt, Use::command}, Region{Map::interrupt, Map::status, Use::command},
          Region{Map::status, Map::cycles, Use::state},
          Region{Map::cycles, Map::far_energy + sizeof(double), Use::result},
          Region{Map::positions, map_.forces(), Use::positions}, Region{map_.forces(), map_.size(), Use::result}}) {
      if (address >= region.begin && address < region.end) return region;
    }
    return std::nullopt;
  }

  void transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
    // An initiator that runs ahead of the kernel must meet the machine as it is at the initiator's own time.
    if (delay != sc_core::SC_ZERO_TIME) sc_core::wait(delay);
    delay = sc_core::SC_ZERO_TIME;
    payload.set_response_status(serve(payload));
  }

  tlm::tlm_response_status serve(tlm::tlm_generic_payload& payload) {
    const std::uint64_t address = payload.get_address();
    const unsigned length = payload.get_data_length();
    const std::optional<Region> region = region_at(address);
    if (!region || length > region->end - address) return tlm::TLM_ADDRESS_ERROR_RESPONSE;
    if (payload.get_command() == tlm::TLM_IGNORE_COMMAND) return tlm::TLM_OK_RESPONSE;
    if (payload.get_byte_enable_ptr() != nullptr) return tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE;
    if (length == 0 || payload.get_streaming_width() < length) return tlm::TLM_BURST_ERROR_RESPONSE;
    if (payload.get_data_ptr() == nullptr) return tlm::TLM_GENERIC_ERROR_RESPONSE;

    if (payload.is_read()) {
      if (region->use == Use::result && status() != RegisterMap::done) return tlm::TLM_GENERIC_ERROR_RESPONSE;
      std::memcpy(payload.get_data_ptr(), &bytes_[address], length);
      return tlm::TLM_OK_RESPONSE;
    }
    if (region->use == Use::command) return obey(payload);
    if (region->use != Use::positions) return tlm::TLM_COMMAND_ERROR_RESPONSE;
    if (status() == RegisterMap::busy) return tlm::TLM_GENERIC_ERROR_RESPONSE;
    std::memcpy(&bytes_[address], payload.get_data_ptr(), length);
    return tlm::TLM_OK_RESPONSE;
  }

  tlm::tlm_response_status obey(const tlm::tlm_generic_payload& payload) {
    std::uint32_t value = 0;
    if (payload.get_data_length() != sizeof value) return tlm::TLM_BURST_ERROR_RESPONSE;
    std::memcpy(&value, payload.get_data_ptr(), sizeof value);
    if (value == 0) return tlm::TLM_OK_RESPONSE;
    if (value != 1) return tlm::TLM_GENERIC_ERROR_RESPONSE;
    if (payload.get_address() == RegisterMap::start) {
      if (status() == RegisterMap::busy) return tlm::TLM_GENERIC_ERROR_RESPONSE;
      store(RegisterMap::status, RegisterMap::busy);
      started_.notify(sc_core::SC_ZERO_TIME);
    }
    set_interrupt(false);
    return tlm::TLM_OK_RESPONSE;
  }

  /// Reads anything at any time, and writes positions unless the machine is busy.
  unsigned debug_transport(tlm::tlm_generic_payload& payload) {
    const std::uint64_t address = payload.get_address();
    const std::optional<Region> region = region_at(address);
    if (!region || payload.get_data_ptr() == nullptr) return 0;
    const auto length =
        static_cast<unsigned>(std::min<std::uint64_t>(payload.get_data_length(), region->end - address));
    if (payload.is_read()) {
      std::memcpy(payload.get_data_ptr(), &bytes_[address], length);
      return length;
    }
    if (!payload.is_write() || region->use != Use::positions || status() == RegisterMap::busy) return 0;
    std::memcpy(&bytes_[address], payload.get_data_ptr(), length);
    return length;
  }

  void evaluate() {
    std::vector<Vector> positions(map_.atoms);
    std::memcpy(positions.data(), &bytes_[RegisterMap::positions], map_.array_bytes());
    evaluation_.reset();
    try {
      evaluation_ = evaluator_.evaluate(positions);
      ended_.notify(*evaluation_->total_ns(), sc_core::SC_NS);
    } catch (const Error& error) {
      error_ = error;
      ended_.notify(sc_core::SC_ZERO_TIME);
      SC_REPORT_WARNING("/farsim/evaluation", error.what());
    }
  }

  void finish() {
    if (evaluation_) {
      store(RegisterMap::cycles, *evaluation_->total_cycles());
      store(RegisterMap::time_ns, *evaluation_->total_ns());
      store(RegisterMap::energy, evaluation_->energy());
      store(RegisterMap::far_energy, evaluation_->far_energy());
      store_array(map_.forces(), evaluation_->forces());
      store_array(map_.far_forces(), evaluation_->far_forces());
    }
    store(RegisterMap::status, evaluation_ ? RegisterMap::done : RegisterMap::failed);
    set_interrupt(true);
  }

  void set_interrupt(bool raised) {
    store(RegisterMap::interrupt, std::uint32_t{raised});
    interrupt_changed_.notify();
  }

  /// A signal takes only one writing process, and both the host and finish() change the level.
  void drive_interrupt() {
    if (interrupt.size() > 0) interrupt->write(word_at(RegisterMap::interrupt) != 0);
  }

  std::uint32_t status() const { return word_at(RegisterMap::status); }

  std::uint32_t word_at(std::uint64_t address) const {
    std::uint32_t word = 0;
    std::memcpy(&word, &bytes_[address], sizeof word);
    return word;
  }

  template <class T>
  void store(std::uint64_t address, T value) {
    std::memcpy(&bytes_[address], &value, sizeof value);
  }

  void store_array(std::uint64_t address, const std::vector<Vector>& vectors) {
    std::memcpy(&bytes_[address], vectors.data(), map_.array_bytes());
  }

  Evaluator evaluator_;
  RegisterMap map_;
  std::vector<unsigned char> bytes_;  ///< What a read gives, by address.
  std::optional<Evaluation> evaluation_;
  std::optional<Error> error_;
  sc_core::sc_event started_;
  sc_core::sc_event ended_;
  sc_core::sc_event interrupt_changed_;
};

}  // namespace v1
}  // namespace farsim
