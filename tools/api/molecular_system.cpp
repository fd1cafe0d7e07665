#include <fmt/core.h>

#include <algorithm>

#include "boundary.hpp"
#include "io/load_system.hpp"

namespace farsim {
namespace {

Vector to_public(const Vec3& v) { return v.values; }
Vec3 to_internal(const Vector& v) { return {v[0], v[1], v[2]}; }

std::vector<Vec3> to_internal(const std::vector<Vector>& vectors) {
  std::vector<Vec3> result;
  result.reserve(vectors.size());
  for (const Vector& vector : vectors) result.push_back(to_internal(vector));
  return result;
}

std::vector<AtomPair> sorted_pairs(const MolecularSystem& system) {
  std::vector<AtomPair> pairs;
  for (const auto& pair : system.excluded_pairs)
    pairs.push_back(checked_pair(pair[0], pair[1], system.charges.size(), "excluded"));
  std::sort(pairs.begin(), pairs.end());
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  return pairs;
}

}  // namespace

std::vector<Vector> to_public(const std::vector<Vec3>& vectors) {
  std::vector<Vector> result;
  result.reserve(vectors.size());
  for (const Vec3& vector : vectors) result.push_back(to_public(vector));
  return result;
}

Matrix to_public(const std::array<Vec3, 3>& rows) { return {rows[0].values, rows[1].values, rows[2].values}; }

Cell to_cell(const Matrix& edges) {
  return Cell({to_internal(edges[0]), to_internal(edges[1]), to_internal(edges[2])});
}

AtomPair checked_pair(std::size_t a, std::size_t b, std::size_t atoms, const char* kind) {
  if (a == b || std::max(a, b) >= atoms) {
    throw InputError(fmt::format("the {} pair ({}, {}) must be two different indices below {}", kind, a, b, atoms));
  }
  return {static_cast<std::int32_t>(std::min(a, b)), static_cast<std::int32_t>(std::max(a, b))};
}

System to_internal(const MolecularSystem& system) {
  System result{to_internal(system.positions), system.charges, std::nullopt, sorted_pairs(system), "from the caller"};
  if (system.cell) result.cell = to_cell(*system.cell);
  check_system(result);
  return result;
}

MolecularSystem v1::load_system(const Settings& settings) {
  std::vector<std::string> warnings;
  return load_system(settings, warnings);
}

MolecularSystem v1::load_system(const Settings& settings, std::vector<std::string>& warnings) {
  return with_public_errors([&] {
    const System system = farsim::load_system(Access::config_of(settings).system);
    MolecularSystem result{to_public(system.positions), system.charges, std::nullopt, {}};
    if (const auto& cell = system.cell)
      result.cell = {to_public(cell->edge(0)), to_public(cell->edge(1)), to_public(cell->edge(2))};
    for (const AtomPair& pair : system.excluded) {
      result.excluded_pairs.push_back({static_cast<std::size_t>(pair.first), static_cast<std::size_t>(pair.second)});
    }
    warnings.insert(warnings.end(), system.warnings.begin(), system.warnings.end());
    return result;
  });
}

}  // namespace farsim
