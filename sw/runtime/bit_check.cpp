#include "runtime/bit_check.hpp"

#include <fmt/core.h>

namespace farsim {
namespace {

std::string describe(const std::string& stage, const std::string& node, const std::string& index, Word machine,
                     Word golden) {
  return fmt::format(R"(stage "{}", node {}, {}: the machine has {}, the golden model {})", stage, node, index, machine,
                     golden);
}

}  // namespace

BitCheck check_buffers(const Schedule& schedule, const Device& device, const GoldenResult& golden) {
  const Program& program = *schedule.program;
  BitCheck check;
  WordArray expected;
  for (const CheckedBuffer& checked : schedule.checked) {
    for (NodeId node = 0; node < program.torus.nodes(); ++node) {
      const Subgrid& found = device.buffer(node, checked.buffer);
      golden.arrays[checked.array].pack(found.box(), expected);
      const auto words = static_cast<std::int64_t>(expected.size());
      check.words += words;
      for (std::int64_t i = 0; i < words; ++i) {
        if (found.words()[i] == expected[i] || check.mismatches++ > 0) continue;
        Int3 point = found.box().origin + point_at(i, found.box().size);
        for (int axis : kAxes) point[axis] = wrap_index(point[axis], found.period()[axis]);
        check.first_mismatch =
            describe(program.buffers[checked.buffer].name, program.torus.name_of(node),
                     fmt::format("index ({}, {}, {})", point[0], point[1], point[2]), found.words()[i], expected[i]);
      }
    }
  }
  return check;
}

void check_results(const Placement& placement, const Torus& torus, std::span<const AtomResult> machine,
                   std::span<const AtomResult> golden, BitCheck& check) {
  for (std::size_t atom = 0; atom < golden.size(); ++atom) {
    const auto compare = [&](const char* stage, Word found, Word expected) {
      ++check.words;
      if (found == expected || check.mismatches++ > 0) return;
      check.first_mismatch =
          describe(stage, torus.name_of(placement.home_of(atom)), fmt::format("atom index {}", atom), found, expected);
    };
    compare("force along x", machine[atom].force[0], golden[atom].force[0]);
    compare("force along y", machine[atom].force[1], golden[atom].force[1]);
    compare("force along z", machine[atom].force[2], golden[atom].force[2]);
    compare("energy", machine[atom].energy, golden[atom].energy);
  }
}

void check_record(const char* stage, const Torus& torus, NodeId node, std::int32_t atom, const Record& machine,
                  const Record& golden, BitCheck& check) {
  for (std::size_t field = 0; field < golden.size(); ++field) {
    ++check.words;
    if (machine[field] == golden[field] || check.mismatches++ > 0) continue;
    check.first_mismatch = describe(stage, torus.name_of(node), fmt::format("atom index {}, word {}", atom, field),
                                    machine[field], golden[field]);
  }
}

}  // namespace farsim
