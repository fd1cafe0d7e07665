#include "memory/node_memory.hpp"

#include <algorithm>

namespace farsim {

void NodeMemory::load(const Program& all, NodeId node) {
  whole = &all;
  kernels = whole->kernels.get();
  program = &whole->nodes[node];
  buffers.clear();
  buffer_bits = 0;
  for (std::size_t id = 0; id < program->boxes.size(); ++id)
    buffer_bits += program->boxes[id].points() * whole->buffers[id].bits;
  words_in_use.assign(whole->buffers.size(), 0);
}

void NodeMemory::reset(const RunRequest& request, NodeId node) {
  has_data = !request.timing_only;
  atoms = request.atoms.empty() ? std::span<const Atom>{} : request.atoms[node];
  results.assign(has_data ? atoms.size() : 0, {});
  sums.assign(has_data ? kernels->convolutions.size() : 0, {});
  const std::size_t kept = buffers.size();
  if (has_data) buffers.resize(whole->buffers.size());
  for (std::size_t id = 0; id < whole->buffers.size(); ++id) {
    const Buffer& buffer = whole->buffers[id];
    if (!buffer.persistent) words_in_use[id] = 0;
    if (has_data && !(buffer.persistent && id < kept)) buffers[id].reset(buffer.size, program->boxes[id], buffer.bits);
  }
  if (has_data && request.preload)
    request.preload->pack(box_of(request.preload_buffer), buffers[request.preload_buffer].words());
}

std::span<const Atom> NodeMemory::atoms_of(const SpreadOp& spread) const {
  const std::span<const Atom> all = atoms_on(spread.mesh);
  if (spread.slab.empty()) return all;
  const auto first_from = [&](int z) {
    return std::ranges::partition_point(all, [z](const Atom& atom) { return atom.cell[2] < z; });
  };
  return {first_from(spread.slab.origin[2]), first_from(spread.slab.end(2))};
}

}  // namespace farsim
