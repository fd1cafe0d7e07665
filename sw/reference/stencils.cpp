#include "reference/stencils.hpp"

#include <algorithm>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "reference/bins.hpp"
#include "reference/polynomial.hpp"

namespace farsim {
namespace {

constexpr std::size_t kAtomsPerTask = 4096;

/// Calls run() with the least compiled lane count that holds `support`, as a constant.
template <class Run>
void with_lanes(int support, Run run) {
  if (support <= 4) return run(std::integral_constant<int, 4>{});
  if (support <= 6) return run(std::integral_constant<int, 6>{});
  if (support <= 8) return run(std::integral_constant<int, 8>{});
  if (support <= 12) return run(std::integral_constant<int, 12>{});
  if (support <= 16) return run(std::integral_constant<int, 16>{});
  run(std::integral_constant<int, kMaxSupport>{});
}

std::vector<double> tabulate(const std::function<double(double)>& function, int support, int lanes) {
  std::vector<double> table;
  for (int point = 0; point < support; ++point) {
    const auto piece = [&](double s) { return function(point + 0.5 - support / 2.0 - s / 2); };
    const std::vector<double> powers = fit_polynomial(piece, 32, 1e-14);
    table.resize(std::max(table.size(), powers.size() * lanes));
    for (std::size_t power = 0; power < powers.size(); ++power) table[power * lanes + point] = powers[power];
  }
  return table;
}

/// Two doubles, which every 64-bit processor handles at once.
using Pair = double __attribute__((vector_size(16), aligned(8), may_alias));

/// A value for each stencil point along an axis.
template <int Lanes>
struct Line {
  Pair pairs[Lanes / 2];

  static Line& at(double* values) { return *reinterpret_cast<Line*>(values); }
  static const Line& at(const double* values) { return *reinterpret_cast<const Line*>(values); }
  double operator[](int point) const { return pairs[point / 2][point % 2]; }
  void set(int point, double value) { pairs[point / 2][point % 2] = value; }

  void add(double scale, const Line& other) {
    for (int i = 0; i < Lanes / 2; ++i) pairs[i] += scale * other.pairs[i];
  }
  double dot(const Line& other) const {
    Pair sum{};
    for (int i = 0; i < Lanes / 2; ++i) sum += pairs[i] * other.pairs[i];
    return sum[0] + sum[1];
  }
} __attribute__((may_alias));

/// The products that add up to an atom's weights: one, or one for each axis of midtown splines.
int products_of(const WeightPolynomials& table) { return table.midtown ? 3 : 1; }

/// One atom's block of grid points, row by row.
template <int Lanes>
class Footprint {
 public:
  using Row = Line<Lanes>;

  Footprint(const WeightPolynomials& table, const Int3& size, const Stencils::Atom& atom)
      : table_(table), atom_(atom), is_plain_(!table.radius && atom.first[0] + Lanes <= size[0]) {
    std::size_t stride = 1;
    for (int axis : kAxes) {
      int index = atom.first[axis];
      for (int point = 0; point < table.support; ++point) {
        starts_[axis][point] = index * stride;
        if (++index == size[axis]) index = 0;
      }
      stride *= size[axis];
    }
  }

  /// The three axes go through Horner's rule together, to hide its latency.
  std::array<Row, 3> evaluate(const std::vector<double>& polynomials) const {
    std::array<Row, 3> values{};
    for (std::size_t end = polynomials.size(); end > 0; end -= Lanes) {
      for (int axis : kAxes) {
        Row next = Row::at(&polynomials[end - Lanes]);
        next.add(atom_.offset[axis], values[axis]);
        values[axis] = next;
      }
    }
    return values;
  }

  std::array<Row, 3> weights(int product) const {
    return factors(table_.weights, product, [](double s) { return std::array{(1 - s) / 2, (1 + s) / 2}; });
  }
  std::array<Row, 3> slopes(int product) const {
    return factors(table_.slopes, product, [](double) { return std::array{1.0, -1.0}; });
  }

  std::size_t plane_start(int z) const { return starts_[2][z]; }

  Row read(const double* grid, int y, int z) const {
    const double* row = grid + starts_[1][y] + starts_[2][z];
    if (is_plain_) return Row::at(row + starts_[0][0]);
    Row values{};
    for (int x = 0; x < table_.support; ++x) {
      if (holds({x, y, z})) values.set(x, row[starts_[0][x]]);
    }
    return values;
  }

  void add(double* grid, int y, int z, double scale, const Row& values) const {
    double* row = grid + starts_[1][y] + starts_[2][z];
    if (is_plain_) return Row::at(row + starts_[0][0]).add(scale, values);
    for (int x = 0; x < table_.support; ++x) {
      if (holds({x, y, z})) row[starts_[0][x]] += scale * values[x];
    }
  }

 private:
  /// `hat` gives the hat function's factors at the two middle points.
  template <class Hat>
  std::array<Row, 3> factors(const std::vector<double>& polynomials, int product, Hat hat) const {
    std::array<Row, 3> values = evaluate(polynomials);
    for (int axis = 0; table_.midtown && axis < 3; ++axis) {
      if (axis == product) continue;
      values[axis] = {};
      for (int i = 0; i < 2; ++i) values[axis].set(1 + i, hat(atom_.offset[axis])[i]);
    }
    return values;
  }

  bool holds(const Int3& point) const {
    if (!table_.radius) return true;
    Vec3 d;
    for (int axis : kAxes) d[axis] = point[axis] + 0.5 - table_.support / 2.0 - atom_.offset[axis] / 2;
    return dot(d, d) <= *table_.radius * *table_.radius;
  }

  const WeightPolynomials& table_;
  const Stencils::Atom& atom_;
  bool is_plain_;  ///< Its rows are whole, and do not wrap.
  std::array<std::array<std::size_t, Lanes>, 3> starts_;
};

/// Spreads onto the planes from `begin` to `end` alone, so that each point gets its atoms in one order.
template <int Lanes>
void spread_planes(const WeightPolynomials& table, const std::vector<Stencils::Atom>& atoms, int begin, int end,
                   Grid& grid) {
  const std::size_t plane = std::size_t{1} * grid.size[0] * grid.size[1];
  double* values = grid.values.data();
  std::fill(values + begin * plane, values + end * plane, 0.0);
  for (const Stencils::Atom& atom : atoms) {
    const bool starts_inside = atom.first[2] >= begin && atom.first[2] < end;
    if (!starts_inside && wrap_index(begin - atom.first[2], grid.size[2]) >= table.support) continue;
    const Footprint<Lanes> footprint(table, grid.size, atom);
    for (int product = 0; product < products_of(table); ++product) {
      const auto weights = footprint.weights(product);
      for (int z = 0; z < table.support; ++z) {
        if (footprint.plane_start(z) < begin * plane || footprint.plane_start(z) >= end * plane) continue;
        const double charge = atom.charge * weights[2][z];
        for (int y = 0; y < table.support; ++y) footprint.add(values, y, z, charge * weights[1][y], weights[0]);
      }
    }
  }
}

struct Sample {
  double value = 0;
  Vec3 slope;  ///< The derivative by d = point - u, so it points along the force.
};

template <int Lanes>
Sample sample(const WeightPolynomials& table, const Stencils::Atom& atom, const Grid& grid, int product) {
  using Row = Line<Lanes>;
  const Footprint<Lanes> footprint(table, grid.size, atom);
  const auto weights = footprint.weights(product);
  const auto slopes = footprint.slopes(product);
  Row sum{};
  Row y_slope{};
  Row z_slope{};
  for (int z = 0; z < table.support; ++z) {
    Row plane{};
    Row plane_slope{};
    for (int y = 0; y < table.support; ++y) {
      const Row row = footprint.read(grid.values.data(), y, z);
      plane.add(weights[1][y], row);
      plane_slope.add(slopes[1][y], row);
    }
    sum.add(weights[2][z], plane);
    y_slope.add(weights[2][z], plane_slope);
    z_slope.add(slopes[2][z], plane);
  }
  return {sum.dot(weights[0]), {sum.dot(slopes[0]), y_slope.dot(weights[0]), z_slope.dot(weights[0])}};
}

void sample_each(const WeightPolynomials& table, const std::vector<Stencils::Atom>& atoms, const Grid& grid,
                 const WorkOptions& options, const std::function<void(const Stencils::Atom&, const Sample&)>& use) {
  parallel_for(ceil_div(atoms.size(), kAtomsPerTask), options, "far part", [&](std::size_t task) {
    with_lanes(table.support, [&](auto lanes) {
      for (std::size_t at = task * kAtomsPerTask; at < std::min(atoms.size(), (task + 1) * kAtomsPerTask); ++at) {
        Sample sum;
        for (int product = 0; product < products_of(table); ++product) {
          const Sample part = sample<decltype(lanes)::value>(table, atoms[at], grid, product);
          sum = {sum.value + part.value, sum.slope + part.slope};
        }
        use(atoms[at], sum);
      }
    });
  });
}

}  // namespace

WeightPolynomials::WeightPolynomials(const Assignment& assignment)
    : support(assignment.support),
      radius(assignment.radius),
      within_cell(assignment.within_cell),
      midtown(assignment.midtown) {
  with_lanes(support, [&](int lanes) {
    weights = tabulate(assignment.weight, support, lanes);
    slopes = tabulate(assignment.slope, support, lanes);
  });
}

Stencils::Stencils(const WeightPolynomials& table, const Int3& size, const Cell& cell, const System& system,
                   const WorkOptions& options)
    : table_(table), size_(size), cell_(cell), options_(options) {
  std::vector<Atom> placed(system.atoms());
  std::vector<std::int32_t> rows(system.atoms());
  for (std::size_t index = 0; index < system.atoms(); ++index) {
    Atom& atom = placed[index];
    const Vec3 fraction = cell.wrapped_fractional(system.positions[index]);
    for (int axis : kAxes) {
      const double u = fraction[axis] * size[axis];
      const double start = table.within_cell ? u / table.support : u - table.support / 2.0;
      const double whole = std::floor(start);
      atom.offset[axis] = 2 * (start - whole) - 1;
      const auto below = static_cast<int>(whole);
      atom.first[axis] = wrap_index(table.within_cell ? below * table.support : below + 1, size[axis]);
    }
    atom.charge = system.charges[index];
    atom.index = static_cast<std::int32_t>(index);
    rows[index] = atom.first[2] * size[1] + atom.first[1];
  }
  const Buckets by_row(rows, std::size_t{1} * size[1] * size[2]);
  atoms_.reserve(placed.size());
  for (int index : by_row.order) atoms_.push_back(placed[index]);
}

void Stencils::spread(Grid& charge) const {
  const int slabs = std::min(options_.thread_count(), size_[2]);
  parallel_for(slabs, options_, {}, [&](std::size_t task) {
    const int slab = static_cast<int>(task);
    with_lanes(table_.support, [&](auto lanes) {
      spread_planes<decltype(lanes)::value>(table_, atoms_, slab * size_[2] / slabs, (slab + 1) * size_[2] / slabs,
                                            charge);
    });
  });
}

EnergyAndForces Stencils::interpolate(const Grid& potential) const {
  EnergyAndForces part{0, std::vector<Vec3>(atoms_.size()), {}};
  std::vector<double> energies(atoms_.size());
  sample_each(table_, atoms_, potential, options_, [&](const Atom& atom, const Sample& sampled) {
    Vec3 field;
    for (int axis : kAxes) field += (sampled.slope[axis] * size_[axis]) * cell_.reciprocal(axis);
    part.forces[atom.index] = kCoulomb * atom.charge * field;
    energies[atom.index] = atom.charge * sampled.value;
  });
  part.energy = kCoulomb / 2 * std::accumulate(energies.begin(), energies.end(), 0.0);
  return part;
}

void Stencils::add_field_forces(const Grid& field, const Vec3& direction, std::vector<Vec3>& forces) const {
  sample_each(table_, atoms_, field, options_, [&](const Atom& atom, const Sample& sampled) {
    forces[atom.index] += kCoulomb * atom.charge * sampled.value * direction;
  });
}

}  // namespace farsim
