#include "sweep/stored_answers.hpp"

#include <cstring>

namespace farsim {
namespace {

/// A file holds this and then the forces, as they lie in memory. Its key ties it to one build of the model.
struct Header {
  double energy, near, self, background, excluded, dipole;
  std::int64_t near_pairs;
  std::array<Vec3, 3> virial;
  std::size_t forces;
};

std::string bytes_of(const HostTerms& host) {
  const EnergyAndForces& sum = host.sum;
  const Header header{sum.energy,  host.near,       host.self,  host.background,  host.excluded,
                      host.dipole, host.near_pairs, sum.virial, sum.forces.size()};
  std::string bytes(reinterpret_cast<const char*>(&header), sizeof header);
  return bytes.append(reinterpret_cast<const char*>(sum.forces.data()), sum.forces.size() * sizeof(Vec3));
}

std::optional<HostTerms> part_in(const std::string& bytes, std::size_t atoms) {
  Header header{};
  if (bytes.size() < sizeof header) return std::nullopt;
  std::memcpy(&header, bytes.data(), sizeof header);
  if ((header.forces != 0 && header.forces != atoms) || bytes.size() != sizeof header + header.forces * sizeof(Vec3))
    return std::nullopt;
  EnergyAndForces sum{header.energy, std::vector<Vec3>(header.forces), header.virial};
  std::copy(bytes.begin() + sizeof header, bytes.end(), reinterpret_cast<char*>(sum.forces.data()));
  return HostTerms{std::move(sum),  header.near,       header.self,  header.background,
                   header.excluded, header.near_pairs, header.dipole};
}

}  // namespace

HostTerms StoredAnswers::host(const std::string& name, const std::function<HostTerms()>& compute) {
  const Key key = reference_key(system_, name);
  const Claim claim = folder_.claim(key);
  const std::optional<std::string> bytes = folder_.text(Subfolder::reference, key);
  if (std::optional<HostTerms> stored = bytes ? part_in(*bytes, atoms_) : std::nullopt) return std::move(*stored);
  HostTerms computed = compute();
  folder_.store(Subfolder::reference, key, bytes_of(computed));
  return computed;
}

/// No part is stored as one without forces.
std::optional<EnergyAndForces> StoredAnswers::part(const std::string& name,
                                                   const std::function<std::optional<EnergyAndForces>()>& compute) {
  EnergyAndForces found = host(name, [&] { return HostTerms{compute().value_or(EnergyAndForces{})}; }).sum;
  return found.forces.empty() ? std::nullopt : std::optional(std::move(found));
}

}  // namespace farsim
