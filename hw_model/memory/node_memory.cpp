#include "memory/node_memory.hpp"

#include <algorithm>

#include "program/atom_lists.hpp"

namespace farsim {
namespace {

using Holds = Buffer::Holds;
constexpr std::uint32_t kFields = std::tuple_size_v<Record>;

}  // namespace

void NodeMemory::load(const Program& all, NodeId node) {
  whole = &all;
  kernels = whole->kernels.get();
  program = &whole->nodes[node];
  buffers.clear();
  buffer_bits = 0;
  for (std::size_t id = 0; id < program->boxes.size(); ++id)
    buffer_bits += program->boxes[id].points() * whole->buffers[id].bits;
  lists = whole->atoms ? &whole->atoms->nodes[node] : nullptr;
}

void NodeMemory::reset(const RunRequest& request, NodeId node) {
  has_data = !request.timing_only;
  atoms = request.atoms.empty() ? std::span<const Atom>{} : request.atoms[node];
  results.assign(has_data ? atoms.size() : 0, {});
  sums.assign(has_data ? kernels->convolutions.size() : 0, {});
  if (has_data) buffers.resize(whole->buffers.size());
  for (std::size_t id = 0; has_data && id < whole->buffers.size(); ++id) {
    const Buffer& buffer = whole->buffers[id];
    if (buffer.holds == Holds::grid) buffers[id].reset(buffer.size, program->boxes[id], buffer.bits);
  }
  positions = forces = std::vector<Record>(has_data && lists ? lists->held.size() : 0);
  if (has_data && lists) {
    for (const std::int32_t slot : lists->home) positions[slot] = whole->atoms->frame->atoms[lists->held[slot]];
  }
  if (has_data && request.preload)
    request.preload->pack(box_of(request.preload_buffer), buffers[request.preload_buffer].words());
}

std::uint32_t NodeMemory::payload_words(const Message& message) const {
  return message.words() * (whole->buffers[message.from].holds == Holds::grid ? 1 : kFields);
}

int NodeMemory::payload_bits(BufferId buffer) const {
  if (whole->buffers[buffer].holds == Holds::grid) return whole->buffers[buffer].bits;
  const NearFrame& frame = *whole->atoms->frame;
  return whole->buffers[buffer].holds == Holds::forces
             ? frame.kernel->force_bits()
             : std::max(frame.position_bits() + 1, frame.kernel->charge_bits());
}

void NodeMemory::pack(const Message& message, WordArray& payload, std::size_t start) const {
  const Holds holds = whole->buffers[message.from].holds;
  if (holds == Holds::grid) return buffers[message.from].pack_at(message.part, payload, start);
  if (holds == Holds::counts) return;
  for (const std::int32_t atom : std::span(lists->sent).subspan(message.list, message.words())) {
    for (const Word field : (holds == Holds::forces ? forces : positions)[lists->slot_of(atom)])
      payload.write(start++, field);
  }
}

void NodeMemory::unpack(const Message& message, NodeId source, const WordArray& payload, std::uint32_t first,
                        std::uint32_t count, std::size_t start) {
  const Holds holds = whole->buffers[message.to].holds;
  if (holds == Holds::grid) return buffers[message.to].unpack(message.part, payload, first, count, message.mode, start);
  if (holds == Holds::counts) return;
  start += std::size_t{first} * kFields;
  for (const std::int32_t atom : std::span(whole->atoms->nodes[source].sent).subspan(message.list + first, count)) {
    for (Word& field : (holds == Holds::forces ? forces : positions)[lists->slot_of(atom)])
      field = wrapped_sum(message.mode == WriteMode::accumulate ? field : 0, payload[start++], payload.bits());
  }
}

Box NodeMemory::cells_of(const SpreadOp& spread) const {
  Box cells = program->atom_cells[spread.mesh];
  cells.origin[2] += spread.first_plane;
  if (spread.planes > 0) cells.size[2] = spread.planes;
  return cells;
}

std::span<const Atom> NodeMemory::atoms_of(const SpreadOp& spread) const {
  const std::span<const Atom> all = atoms_on(spread.mesh);
  if (spread.planes == 0) return all;
  const auto first_from = [&](int z) {
    return std::ranges::partition_point(all, [z](const Atom& atom) { return atom.cell[2] < z; });
  };
  const Box slab = cells_of(spread);
  return {first_from(slab.origin[2]), first_from(slab.end(2))};
}

}  // namespace farsim
