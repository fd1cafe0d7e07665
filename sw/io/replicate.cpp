#include "io/replicate.hpp"

#include <algorithm>

#include "core/box.hpp"
#include "core/host_memory.hpp"

namespace farsim::io {
namespace {

/// By how many cells the second atom must move to lie next to the first, modulo the copies.
Int3 cells_crossed(const Contents& unit, std::int32_t first, std::int32_t second, const Int3& copies) {
  const Vec3 apart = unit.positions[second] - unit.positions[first];
  const Vec3 cells = unit.cell->fractional(unit.cell->minimum_image(apart) - apart);
  Int3 result;
  for (int axis : kAxes) result[axis] = static_cast<int>(std::fmod(std::round(cells[axis]), copies[axis]));
  return result;
}

/// A Link is an AtomPair or a Site.
template <class Link>
std::vector<Link> replicated_links(const std::vector<Link>& links, const Contents& unit, const Int3& copies) {
  require_memory(std::ssize(links) * product(copies) * std::int64_t{sizeof(Link)}, "the list of bonds and exclusions");
  std::vector<Int3> crossings;
  for (const auto& [first, second] : links) crossings.push_back(cells_crossed(unit, first, second, copies));
  const auto atom_in = [&](Int3 copy, std::int32_t atom) {
    for (int axis : kAxes) copy[axis] = wrap_index(copy[axis], copies[axis]);
    return static_cast<std::int32_t>(flat_index(copy, copies) * std::ssize(unit.charges) + atom);
  };
  std::vector<Link> all;
  all.reserve(links.size() * product(copies));
  for_each_point(Box{{}, copies}, [&](const Int3& copy) {
    for (std::size_t i = 0; i < links.size(); ++i) {
      const auto [first, second] = links[i];
      std::int32_t a = atom_in(copy, first), b = atom_in(copy + crossings[i], second);
      if (std::is_same_v<Link, AtomPair> && a > b) std::swap(a, b);
      all.push_back({a, b});
    }
  });
  return all;
}

}  // namespace

Cell replicated(const Cell& cell, const Int3& copies) {
  return Cell({copies[0] * cell.edge(0), copies[1] * cell.edge(1), copies[2] * cell.edge(2)});
}

Contents replicated(const Contents& unit, const Int3& copies) {
  Contents whole;
  whole.cell = replicated(*unit.cell, copies);
  whole.charges.reserve(unit.charges.size() * product(copies));
  whole.positions.reserve(unit.charges.size() * product(copies));
  for_each_point(Box{{}, copies}, [&](const Int3& copy) {
    const Vec3 shift = unit.cell->cartesian(to_vec3(copy));
    for (const Vec3& position : unit.positions) whole.positions.push_back(position + shift);
    whole.radii.insert(whole.radii.end(), unit.radii.begin(), unit.radii.end());
    whole.charges.insert(whole.charges.end(), unit.charges.begin(), unit.charges.end());
  });
  whole.topology = {replicated_links(unit.topology.bonds, unit, copies),
                    replicated_links(unit.topology.sites, unit, copies),
                    replicated_links(unit.topology.exclusions, unit, copies)};
  whole.warnings = unit.warnings;
  return whole;
}

}  // namespace farsim::io
