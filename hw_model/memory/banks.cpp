#include "memory/banks.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace farsim {

MemoryShape::MemoryShape(const MachineConfig& machine, int word_bits) : word_bits(word_bits) {
  const auto all_banks = std::max<std::uint64_t>(1, std::uint64_t{8} * machine.memory_bytes_per_cycle / word_bits / 2);
  banks = static_cast<int>(std::bit_floor(std::min<std::uint64_t>(all_banks, machine.memory_banks)));
  copies = static_cast<int>(all_banks / banks);
}

Strides padded_strides(const Int3& size, const Traversal& traversal) {
  // Odd strides keep any row free of conflicts. A solver needs more: its lines must carry on in the banks from one
  // plane to the next.
  const auto least_like = [](std::int64_t words, std::int64_t model, int modulus) {
    return words + ((model - words) & (modulus - 1));
  };
  std::int64_t row = size[0];
  if (traversal.axis <= 0) row = traversal.in_pairs ? least_like(row, 2, 4) : row | 1;
  std::int64_t plane = row * size[1];
  if (traversal.axis == 1 && size[2] > 1) plane = least_like(plane, row, kMaxBanks);
  return {1, row, traversal.axis < 0 || traversal.by_stencils ? plane | 1 : plane};
}

std::int64_t address_in(const Box& box, const Int3& period, const Int3& point, const Traversal& traversal) {
  const Strides strides = padded_strides(box.size, traversal);
  std::int64_t address = 0;
  for (int axis : kAxes) address += wrap_index(point[axis] - box.origin[axis], period[axis]) * strides[axis];
  return address;
}

Cycles turns_of(Addresses addresses, int banks) {
  std::array<int, kMaxBanks> words{};
  int most = 1;
  for (const std::int64_t address : addresses) most = std::max(most, ++words[address & (banks - 1)]);
  return most;
}

std::size_t words_in_one_access(Addresses addresses) {
  std::array<std::int64_t, 3> steps{};
  auto* known = steps.begin();
  for (std::size_t i = 1; i < addresses.size(); ++i) {
    const std::int64_t step = addresses[i] - addresses[i - 1];
    if (std::find(steps.begin(), known, step) != known) continue;
    if (known == steps.end()) return i;
    *known++ = step;
  }
  return addresses.size();
}

Cycles message_turns(const Int3& part, const Strides& strides, int words_per_packet, int banks) {
  std::array<std::int64_t, kMaxBanks> access{};
  std::size_t in_access = 0;
  std::int64_t passed = 0;
  Cycles turns = 0;
  for_each_point(Box{{}, part}, [&](const Int3& point) {
    access[in_access++] = point[0] + point[1] * strides[1] + point[2] * strides[2];
    if (++passed % words_per_packet != 0 && passed < product(part) && static_cast<int>(in_access) < banks) return;
    turns += turns_of({access.data(), in_access}, banks);
    in_access = 0;
  });
  return turns;
}

}  // namespace farsim
