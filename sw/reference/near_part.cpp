#include "reference/near_part.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "reference/bins.hpp"
#include "reference/dipole.hpp"
#include "reference/energy_and_forces.hpp"
#include "reference/exclusions.hpp"
#include "reference/polynomial.hpp"

namespace farsim {

/// The far kernel within the cutoff, as quintics in r². Values are good to 1e-13, and slopes to 1e-10.
class NearPart::KernelTable {
 public:
  explicit KernelTable(const Splitting& splitting) {
    const double widths = splitting.cutoff / splitting.width;
    const int pieces = static_cast<int>(std::clamp(6 * widths * widths, 128.0, 65536.0));
    pieces_per_r2_ = pieces / (splitting.cutoff * splitting.cutoff);
    for (int piece = 0; piece <= pieces; ++piece) {
      // The piece past the cutoff is reached by rounding alone.
      const auto far = [&](double s) { return splitting.far((piece + (s + 1) / 2) / pieces_per_r2_).value; };
      std::copy_n(fit_polynomial(far, kTerms).begin(), kTerms, pieces_.emplace_back().begin());
    }
  }

  Radial operator()(double r2) const {
    const double place = r2 * pieces_per_r2_;
    const int piece = static_cast<int>(place);
    const double s = 2 * (place - piece) - 1;
    const auto& c = pieces_[piece];
    Radial far{c[kTerms - 1] * s + c[kTerms - 2], c[kTerms - 1]};
    for (int power = kTerms - 3; power >= 0; --power) far = {far.value * s + c[power], far.slope * s + far.value};
    return {far.value, far.slope * 2 * pieces_per_r2_};
  }

 private:
  static constexpr int kTerms = 6;
  double pieces_per_r2_;
  std::vector<std::array<double, kTerms>> pieces_;
};

namespace {

using KernelTable = NearPart::KernelTable;

struct NearTotals : EnergyAndVirial {
  std::int64_t pairs = 0;
};

/// Sums the pairs of one bin at a time, on a compact copy of the atoms around it. Works in units of kCoulomb.
class BinSum {
 public:
  BinSum(const Splitting& splitting, const KernelTable& table, const System& system, const ExcludedPartners& excluded)
      : splitting_(splitting), table_(table), system_(system), excluded_(excluded) {}

  void add_bin(const Bins& bins, const Int3& bin, std::vector<Vec3>& forces, NearTotals& totals) {
    atoms_.clear();
    charges_.clear();
    for (auto& along_axis : positions_) along_axis.clear();
    std::size_t own_atoms = 0;
    for (const Int3& offset : bins.half_shell()) {
      bins.for_each_atom(bin + offset, [&](int atom, const Vec3& position) {
        atoms_.push_back(atom);
        charges_.push_back(system_.charges[atom]);
        for (int axis : kAxes) positions_[axis].push_back(position[axis]);
      });
      if (atoms_.empty()) return;
      if (own_atoms == 0) own_atoms = atoms_.size();
    }
    forces_.assign(atoms_.size(), {});
    r2_.resize(atoms_.size());
    near_.resize(atoms_.size());
    push_.resize(atoms_.size());
    for (std::size_t i = 0; i < own_atoms; ++i) add_pairs(i, find_near(i), totals);
    for (std::size_t j = 0; j < atoms_.size(); ++j) {
      forces[atoms_[j]] += forces_[j];
      add_outer(totals.virial, 1, position(j) - position(0), forces_[j]);
    }
  }

 private:
  Vec3 position(std::size_t i) const { return {positions_[0][i], positions_[1][i], positions_[2][i]}; }

  /// Lists in near_ the later atoms that interact with atom i, and returns their count.
  std::size_t find_near(std::size_t i) {
    const Vec3 centre = position(i);
    const std::size_t end = atoms_.size();
    for (std::size_t j = i + 1; j < end; ++j) {
      const Vec3 d = centre - position(j);
      r2_[j] = dot(d, d);
    }
    const double cutoff2 = splitting_.cutoff * splitting_.cutoff;
    std::size_t count = 0;
    for (std::size_t j = i + 1; j < end; ++j) {
      near_[count] = static_cast<std::uint32_t>(j);
      count += r2_[j] < cutoff2 ? 1 : 0;
    }
    const double reach2 = excluded_.reach_squared(atoms_[i]);
    const auto is_idle = [&](std::uint32_t j) {
      if (r2_[j] > reach2) return false;
      // A site with no charge may sit on another atom.
      return excluded_.excludes(atoms_[i], atoms_[j], centre - position(j)) ||
             (r2_[j] == 0 && charges_[i] * charges_[j] == 0);
    };
    return std::remove_if(near_.begin(), near_.begin() + static_cast<std::ptrdiff_t>(count), is_idle) - near_.begin();
  }

  void add_pairs(std::size_t i, std::size_t count, NearTotals& totals) {
    const double shift = splitting_.near_shift;
    const double charge = charges_[i];
    const bool is_coulomb = splitting_.power == 1;
    for (std::size_t n = 0; n < count; ++n) push_[n] = 1 / std::sqrt(r2_[near_[n]]);
    double potential = 0;
    for (std::size_t n = 0; n < count; ++n) {
      const double inverse = push_[n];
      const Radial whole = is_coulomb ? Radial{inverse, -0.5 * inverse * inverse * inverse}
                                      : whole_kernel(splitting_.power, r2_[near_[n]]);
      const Radial far = table_(r2_[near_[n]]);
      potential += charges_[near_[n]] * (whole.value - far.value - shift);
      push_[n] = charge * charges_[near_[n]] * 2 * (far.slope - whole.slope);
    }
    const Vec3 centre = position(i);
    Vec3 total;
    for (std::size_t n = 0; n < count; ++n) {
      const Vec3 force = push_[n] * (centre - position(near_[n]));
      total += force;
      forces_[near_[n]] -= force;
    }
    forces_[i] += total;
    totals.energy += charge * potential;
    totals.pairs += static_cast<std::int64_t>(count);
  }

  const Splitting& splitting_;
  const KernelTable& table_;
  const System& system_;
  const ExcludedPartners& excluded_;
  std::vector<std::int32_t> atoms_;
  std::vector<double> charges_;
  std::array<std::vector<double>, 3> positions_;
  std::vector<Vec3> forces_;
  std::vector<double> r2_;
  std::vector<std::uint32_t> near_;
  std::vector<double> push_;  ///< force / r, for each of near_.
};

/// Groups of layers of bins that write to no common layer. Running the groups in turn fixes the order of every sum.
std::vector<std::vector<int>> independent_layers(const Bins& bins) {
  const int layers = bins.size()[2];
  const int stride = bins.half_shell().back()[2] + 1;
  const int regular = layers / stride * stride;
  std::vector<std::vector<int>> groups(regular > 0 ? stride : 0);
  for (int z = 0; z < regular; ++z) groups[z % stride].push_back(z);
  for (int z = regular; z < layers; ++z) groups.push_back({z});
  return groups;
}

void add_near_pairs(const Splitting& splitting, const KernelTable& table, const System& system,
                    const WorkOptions& options, HostTerms& host) {
  const Bins bins(system, splitting.cutoff);
  const ExcludedPartners excluded(system);
  std::vector<NearTotals> layers(bins.size()[2]);
  double share_done = 0;
  for (const std::vector<int>& group : independent_layers(bins)) {
    options.progress("near part", share_done);
    parallel_for(group.size(), options, {}, [&](std::size_t index) {
      BinSum sum(splitting, table, system, excluded);
      NearTotals totals;
      for_each_point(Box{{0, 0, group[index]}, {bins.size()[0], bins.size()[1], 1}},
                     [&](const Int3& bin) { sum.add_bin(bins, bin, host.sum.forces, totals); });
      layers[group[index]] = totals;
    });
    share_done += static_cast<double>(group.size()) / bins.size()[2];
  }
  for (Vec3& force : host.sum.forces) force = kCoulomb * force;
  for (const NearTotals& layer : layers) {
    host.near += kCoulomb * layer.energy;
    host.near_pairs += layer.pairs;
    add_scaled(host.sum.virial, kCoulomb, layer.virial);
  }
}

Radial far_kernel(const Splitting& splitting, const KernelTable& table, const Vec3& d) {
  const double r2 = dot(d, d);
  return r2 < splitting.cutoff * splitting.cutoff ? table(r2) : splitting.far(r2);
}

void remove_excluded_far(const Splitting& splitting, const KernelTable& table, const System& system, HostTerms& host) {
  for (const AtomPair& pair : system.excluded) {
    const Vec3 d = separation(system, pair);
    const Radial far = far_kernel(splitting, table, d);
    const double strength = kCoulomb * system.charges[pair.first] * system.charges[pair.second];
    const Vec3 force = 2 * strength * far.slope * d;
    host.excluded -= strength * far.value;
    host.sum.forces[pair.first] += force;
    host.sum.forces[pair.second] -= force;
    add_outer(host.sum.virial, 1, d, force);
  }
}

}  // namespace

NearPart::NearPart(Splitting splitting)
    : splitting_(std::move(splitting)), table_(std::make_shared<KernelTable>(splitting_)) {}

HostTerms NearPart::operator()(const System& system, const WorkOptions& options) const {
  HostTerms host{zero_forces(system)};
  add_near_pairs(splitting_, *table_, system, options, host);
  remove_excluded_far(splitting_, *table_, system, host);
  host.self = self_energy(system);
  host.background = background_energy(system);
  add_isotropic(host.sum.virial, host.background);
  host.sum.energy = host.near + host.self + host.background + host.excluded;
  if (system.surroundings) {
    const EnergyAndForces dipole = dipole_term(system);
    host.dipole = dipole.energy;
    host.sum += dipole;
  }
  return host;
}

double NearPart::self_energy(const System& system) const {
  const double squared_charges =
      std::inner_product(system.charges.begin(), system.charges.end(), system.charges.begin(), 0.0);
  return -kCoulomb / 2 * squared_charges * splitting_.far(0).value;
}

double NearPart::background_energy(const System& system) const {
  if (!system.cell) return 0;
  const double net_charge = system.net_charge();
  return -kCoulomb / 2 * net_charge * net_charge * splitting_.near_volume / system.cell->volume();
}

std::vector<double> NearPart::potentials(const System& system) const {
  const double background = system.cell ? system.net_charge() * splitting_.near_volume / system.cell->volume() : 0;
  const double self = splitting_.far(0).value;
  std::vector<double> potentials;
  for (const double charge : system.charges) potentials.push_back(-kCoulomb * (charge * self + background));
  const Vec3 field = dipole_field(system);
  for (std::size_t atom = 0; atom < system.atoms(); ++atom) potentials[atom] -= dot(field, system.positions[atom]);
  const auto add_pair = [&](int first, int second, double kernel) {
    // A site with no charge may sit on another atom, where the kernel is infinite.
    if (system.charges[second] != 0) potentials[first] += kCoulomb * system.charges[second] * kernel;
    if (system.charges[first] != 0) potentials[second] += kCoulomb * system.charges[first] * kernel;
  };
  for (const AtomPair& pair : system.excluded)
    add_pair(pair.first, pair.second, -far_kernel(splitting_, *table_, separation(system, pair)).value);

  const Bins bins(system, splitting_.cutoff);
  const ExcludedPartners excluded(system);
  bins.for_each_pair([&](int atom, int other, const Vec3& d) {
    const double r2 = dot(d, d);
    if (r2 >= splitting_.cutoff * splitting_.cutoff || excluded.excludes(atom, other, d)) return;
    add_pair(atom, other, whole_kernel(splitting_.power, r2).value - (*table_)(r2).value - splitting_.near_shift);
  });
  return potentials;
}

HostTerms near_part(const Splitting& splitting, const System& system, const WorkOptions& options) {
  return NearPart(splitting)(system, options);
}

std::vector<Vec3> near_forces_on(const std::vector<int>& atoms, const Splitting& splitting, const System& system) {
  const KernelTable table(splitting);
  const Bins bins(system, splitting.cutoff);
  const ExcludedPartners excluded(system);
  const Vec3 of_dipole = dipole_field(system);
  std::vector<Vec3> forces;
  for (const int atom : atoms) {
    const Vec3 fraction = system.cell->wrapped_fractional(system.positions[atom]);
    const Vec3 centre = system.cell->cartesian(fraction);
    Vec3 field;
    const auto add_pair = [&](int other, const Vec3& position) {
      const Vec3 d = centre - position;
      const double r2 = dot(d, d);
      if (r2 == 0 || r2 >= splitting.cutoff * splitting.cutoff || excluded.excludes(atom, other, d)) return;
      field += system.charges[other] * 2 * (table(r2).slope - whole_kernel(splitting.power, r2).slope) * d;
    };
    const Int3 home = bins.bin_at(fraction);
    for (const Int3& offset : bins.half_shell()) {
      bins.for_each_atom(home + offset, add_pair);
      if (offset != Int3{}) bins.for_each_atom(home - offset, add_pair);
    }
    for (const int partner : excluded.of(atom)) {
      const Vec3 d = separation(system, {atom, partner});
      field += 2 * system.charges[partner] * splitting.far(dot(d, d)).slope * d;
    }
    forces.push_back(system.charges[atom] * (kCoulomb * field + of_dipole));
  }
  return forces;
}

}  // namespace farsim
