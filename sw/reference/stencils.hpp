#pragma once

// Transfers between atoms and grid: spreading, and its transpose, interpolation.

#include "core/parallel.hpp"
#include "reference/energy_and_forces.hpp"
#include "reference/mesh_method.hpp"

namespace farsim {

/// An assignment's weights and slopes, as a polynomial for each stencil point, good to about 1e-13.
struct WeightPolynomials {
  explicit WeightPolynomials(const Assignment& assignment);

  int support;
  std::optional<double> radius;
  bool within_cell;
  bool midtown = false;
  /// By power, then by point, padded with zeros. The variable is s = 2 * frac(u - support / 2.0) - 1,
  /// or runs from -1 to 1 across the cell.
  std::vector<double> weights;
  std::vector<double> slopes;
};

/// A system's atoms, placed on a periodic grid. Results do not depend on the number of threads.
class Stencils {
 public:
  /// The table and the options must outlive this.
  Stencils(const WeightPolynomials& table, const Int3& size, const Cell& cell, const System& system,
           const WorkOptions& options);

  /// Overwrites `charge`, which has the grid's size.
  void spread(Grid& charge) const;

  /// The energy in a potential, and the forces from the gradient of the weights. The virial is left zero.
  EnergyAndForces interpolate(const Grid& potential) const;

  /// Adds to each force the atom's charge times the interpolated value of `field`, along `direction`.
  void add_field_forces(const Grid& field, const Vec3& direction, std::vector<Vec3>& forces) const;

  struct Atom {
    Vec3 offset;  ///< The variable s of WeightPolynomials.
    double charge;
    Int3 first;
    std::int32_t index;
  };

 private:
  const WeightPolynomials& table_;
  Int3 size_;
  Cell cell_;
  const WorkOptions& options_;
  std::vector<Atom> atoms_;  ///< Sorted by grid row, for the cache.
};

}  // namespace farsim
