#include "cosim/host_port.hpp"

namespace farsim {

HostPort::HostPort(Circuit& circuit)
    : circuit_(circuit),
      valid_(circuit.port("host_valid_i")),
      ready_(circuit.port("host_ready_o")),
      write_(circuit.port("host_write_i")),
      address_(circuit.port("host_address_i")),
      data_(circuit.port("host_data_i")),
      response_valid_(circuit.port("host_response_valid_o")),
      response_(circuit.port("host_response_o")) {}

bool HostPort::offer(bool is_write, std::uint32_t address, std::uint64_t data) {
  valid_.set(1);
  write_.set(is_write ? 1 : 0);
  address_.set(address);
  data_.set(data);
  circuit_.settle();
  const bool taken = ready_.is_set();
  if (taken) circuit_.made_progress();
  circuit_.tick();
  valid_.set(0);
  return taken;
}

void HostPort::write(std::span<const HostWrite> writes) {
  for (const HostWrite& each : writes) {
    while (!offer(true, each.address, each.data)) {
    }
  }
}

void HostPort::read(std::span<const std::uint32_t> addresses,
                    const std::function<void(std::size_t, const Port&)>& visit) {
  for (std::size_t asked = 0, answered = 0; answered < addresses.size();) {
    if (asked < addresses.size()) {
      asked += offer(false, addresses[asked], 0) ? 1 : 0;
    } else {
      circuit_.step();
    }
    if (response_valid_.is_set()) visit(answered++, response_);
  }
}

HostPort::Status HostPort::status() {
  Status status;
  read(std::array{host_address(HostTable::control, 0)}, [&](std::size_t, const Port& bits) {
    status = {bits.slice(0, 1).is_set(), bits.slice(1, 4).is_set(), bits.slice(5, 1).is_set(),
              bits.slice(6, 1).is_set()};
  });
  return status;
}

void HostPort::read_back(const ProgramMap& map, const NodeImage& image, NodeMemory& memory, int force_bits) {
  for (BufferId buffer = 0; buffer < static_cast<BufferId>(memory.buffers.size()); ++buffer) {
    const Box& box = memory.box_of(buffer);
    if (box.empty()) continue;
    const int lanes = map.is_total(buffer) ? 1 : map.memory.banks;
    WordArray& held = memory.buffers[buffer].words();
    const Traversal& traversal = memory.traversal_of(buffer);
    std::vector<std::uint32_t> addresses;
    for (std::int64_t first = 0; first < padded_words(box.size, traversal); first += lanes)
      addresses.push_back(
          host_address(HostTable::words, image.addresses[buffer] + first, map.is_total(buffer) ? 1 : 0));
    std::vector<Word> words;
    read(addresses, [&](std::size_t, const Port& row) {
      for (int lane = 0; lane < lanes; ++lane) words.push_back(row.item(lane, held.bits()).get_signed());
    });
    std::size_t index = 0;
    for_each_point(box,
                   [&](const Int3& point) { held.write(index++, words[address_in(box, box.size, point, traversal)]); });
  }
  read(image.results, [&](std::size_t atom, const Port& result) {
    for (int axis : kAxes) memory.results[atom].force[axis] = result.item(axis, force_bits).get_signed();
    memory.results[atom].energy = result.item(3, force_bits).get_signed();
  });
}

}  // namespace farsim
