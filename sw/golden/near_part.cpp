#include "golden/near_part.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/errors.hpp"
#include "reference/bins.hpp"
#include "reference/polynomial.hpp"

namespace farsim {
namespace {

/// Fits `function` on [-1, 1] in multiples of `unit`, scaled up by as many bits as fit.
PairCubic fit_cubic(const std::function<double(double)>& function, double unit, int bits) {
  constexpr int kMostShift = 63;
  const std::vector<double> exact = fit_polynomial(function, 4);
  double size = 0;
  for (const double coefficient : exact) size += std::abs(coefficient) / unit;
  PairCubic cubic;
  // The last 1% is for the roundings.
  const double room = std::floor(std::log2(0.99 * static_cast<double>(largest_word(bits)) / size));
  cubic.shift = static_cast<int>(std::clamp<double>(room, -kMostShift, kMostShift));
  for (std::size_t power = 0; power < exact.size(); ++power)
    cubic.coefficients[power] = std::llround(std::ldexp(exact[power] / unit, cubic.shift));
  return cubic;
}

void add_pieces(const RadialFunction& radial, double cutoff, const NearPlan& plan, PairKernel& kernel) {
  constexpr int kInOctave = 1 << PairKernel::kPieceBits;
  const double charges = kCoulomb * std::ldexp(plan.charge_lsb * plan.charge_lsb, kernel.charge_shift());
  const double force_unit = plan.force_lsb / std::ldexp(charges * plan.length_lsb, kernel.pair_bits - 2);
  for (int piece = 0; piece < PairKernel::kPieces; ++piece) {
    const int octave = piece / kInOctave;
    const bool is_last = octave == PairKernel::kOctaves - 1;
    const double width = std::ldexp(cutoff * cutoff, is_last ? -octave : -octave - 1);
    // The pipeline cuts the argument short, which takes off half of its last bit in the mean.
    const auto at = [&](double s) {
      const double place = (piece % kInOctave + (s + 1) / 2 + std::ldexp(0.5, -kernel.argument_bits())) / kInOctave;
      return radial(width * (is_last ? place : 1 + place));
    };
    kernel.pieces.push_back(
        {fit_cubic([&](double s) { return -2 * at(s).slope; }, force_unit, kernel.pair_bits),
         fit_cubic([&](double s) { return at(s).value; }, plan.energy_lsb / charges, kernel.pair_bits)});
  }
}

Separation in_steps(const Vec3& length, double lsb) {
  return {std::llround(length[0] / lsb), std::llround(length[1] / lsb), std::llround(length[2] / lsb)};
}

/// The system with the positions that the frame has, for Bins.
System as_system(const NearFrame& frame, double lsb) {
  const auto length = [&](Word x, Word y, Word z) {
    return lsb * Vec3{static_cast<double>(x), static_cast<double>(y), static_cast<double>(z)};
  };
  System system;
  system.cell =
      Cell::from_lengths_and_angles(length(frame.period()[0], frame.period()[1], frame.period()[2]), {90, 90, 90});
  system.charges.resize(frame.atoms.size());
  for (const Record& atom : frame.atoms) system.positions.push_back(length(atom[0], atom[1], atom[2]));
  return system;
}

}  // namespace

NearPlan make_near_plan(const Splitting& splitting, const System& system, const PrecisionConfig& precision) {
  auto kernel = std::make_shared<PairKernel>();
  kernel->pair_bits = precision.pair_bits;
  double charge = 0;
  for (const double own : system.charges) charge = std::max(charge, std::abs(own));
  if (charge == 0) charge = 1;
  // A word holds the force between two of the largest charges at this distance, which in water is 0.13 Å.
  const double spacing = std::cbrt(system.cell->volume() / static_cast<double>(system.atoms()));
  const double closest = std::min(spacing / 16, splitting.cutoff / 32);
  const double strength = kCoulomb * charge * charge / static_cast<double>(largest_word(kernel->force_bits()));
  const NearPlan plan{kernel, splitting.cutoff / static_cast<double>(kernel->cutoff()),
                      charge / static_cast<double>(largest_word(kernel->charge_bits())), strength / (closest * closest),
                      4 * strength / closest};

  const auto near = [&](double squared) {
    const Radial whole = whole_kernel(splitting.power, squared);
    const Radial far = splitting.far(squared);
    return Radial{whole.value - far.value - splitting.near_shift, whole.slope - far.slope};
  };
  const auto excluded = [&](double squared) {
    const Radial far = splitting.far(squared);
    return Radial{-far.value, -far.slope};
  };
  add_pieces(near, splitting.cutoff, plan, *kernel);
  add_pieces(excluded, splitting.cutoff, plan, *kernel);
  return plan;
}

std::shared_ptr<const NearFrame> quantize_frame(const NearPlan& plan, const System& system) {
  const Vec3 lengths = system.cell->lengths();
  auto frame = std::make_shared<NearFrame>(NearFrame{
      plan.kernel, {}, {partners_by_atom(system.excluded, system.atoms()), in_steps(lengths, plan.length_lsb)}});
  const Separation& period = frame->period();
  // The match units hold coarse positions in 32 bits.
  if (frame->position_bits() > plan.kernel->pair_bits + 20 || std::ranges::min(period.values) < 1)
    throw InfeasibleError("for step.whole, the cell and method.cutoff are too far apart in size");
  frame->atoms.reserve(system.atoms());
  for (std::size_t atom = 0; atom < system.atoms(); ++atom) {
    const Vec3 inside = system.cell->cartesian(system.cell->wrapped_fractional(system.positions[atom]));
    const Separation at = in_steps(inside, plan.length_lsb);
    frame->atoms.push_back({at[0] % period[0], at[1] % period[1], at[2] % period[2],
                            std::llround(system.charges[atom] / plan.charge_lsb)});
  }

  const Word cutoff = plan.kernel->cutoff();
  for (const AtomPair& pair : system.excluded) {
    Separation d;
    for (int axis : kAxes) {
      const Word apart = std::abs(frame->atoms[pair.first][axis] - frame->atoms[pair.second][axis]);
      d[axis] = std::min({apart, period[axis] - apart, cutoff});
    }
    frame->exclusions.longest_squared = std::max(frame->exclusions.longest_squared, squared_length(d));
    if (squared_length(d) < cutoff * cutoff) continue;
    throw InfeasibleError(
        fmt::format("step.whole needs every excluded pair within method.cutoff, and atoms {} and {} are {:.2f} Å apart",
                    pair.first + 1, pair.second + 1,
                    norm(system.cell->minimum_image(system.positions[pair.first] - system.positions[pair.second]))));
  }
  return frame;
}

GoldenNearPart run_golden(const NearPlan& plan, const NearFrame& frame) {
  const PairKernel& kernel = *plan.kernel;
  const Word cutoff = kernel.cutoff();
  const Bins bins(as_system(frame, plan.length_lsb), 1.001 * plan.length_lsb * static_cast<double>(cutoff));
  GoldenNearPart golden;
  std::vector<std::array<Wide, 4>> sums(frame.atoms.size());
  std::vector<bool> is_too_close(frame.atoms.size());

  const auto add_pair = [&](std::int32_t atom, std::int32_t other, const Separation& d) {
    const bool is_excluded = frame.exclusions.excludes(atom, other, d);
    const auto force = pair_force(kernel, d, frame.atoms[atom][3], frame.atoms[other][3], is_excluded);
    for (std::size_t field = 0; field < force.size(); ++field) {
      sums[atom][field] += force[field];
      sums[other][field] += field < 3 ? -force[field] : force[field];
    }
    if (!is_excluded && kernel.octave_of(squared_length(d)) == PairKernel::kOctaves - 1 && force[3] != 0)
      is_too_close[atom] = true;
    ++golden.pairs;
  };

  std::vector<std::pair<std::int32_t, Separation>> around;
  for_each_point(Box{{}, bins.size()}, [&](const Int3& bin) {
    around.clear();
    std::size_t own_atoms = 0;
    for (const Int3& offset : bins.half_shell()) {
      bins.for_each_atom(bin + offset,
                         [&](int atom, const Vec3& at) { around.emplace_back(atom, in_steps(at, plan.length_lsb)); });
      if (around.empty()) return;
      if (own_atoms == 0) own_atoms = around.size();
    }
    for (std::size_t i = 0; i < own_atoms; ++i) {
      for (std::size_t j = i + 1; j < around.size(); ++j) {
        const Separation d = around[i].second - around[j].second;
        if (std::max({std::abs(d[0]), std::abs(d[1]), std::abs(d[2])}) < cutoff && squared_length(d) < cutoff * cutoff)
          add_pair(around[i].first, around[j].first, d);
      }
    }
  });

  for (std::int32_t atom = 0; atom < std::ssize(sums); ++atom) {
    OverflowCounter words(kernel.force_bits());
    const std::array<Wide, 4>& sum = sums[atom];
    golden.forces.push_back({words.wrap(sum[0]), words.wrap(sum[1]), words.wrap(sum[2]), words.wrap(sum[3])});
    if ((words.overflows() > 0 || is_too_close[atom]) && golden.overflows++ == 0) golden.first_overflow = atom;
  }
  return golden;
}

EnergyAndForces to_physical(const NearPlan& plan, std::span<const Record> forces) {
  EnergyAndForces near;
  Wide twice_energy = 0;
  for (const Record& force : forces) {
    near.forces.push_back(plan.force_lsb * Vec3{static_cast<double>(force[0]), static_cast<double>(force[1]),
                                                static_cast<double>(force[2])});
    twice_energy += force[3];
  }
  near.energy = static_cast<double>(twice_energy) * plan.energy_lsb / 2;
  return near;
}

}  // namespace farsim
