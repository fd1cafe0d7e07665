#pragma once

// Influence functions: the far kernel in k-space, corrected for what spreading and interpolation do to it.

#include "reference/energy_and_forces.hpp"
#include "reference/fourier.hpp"
#include "reference/mesh_method.hpp"
#include "reference/splitting.hpp"

namespace farsim {

struct WaveGains {
  Int3 size;  ///< The size of the real grid.
  Cell cell;
  Grid gain;   ///< As Influence::gain.
  Grid slope;  ///< The gain's derivative by k², for the virial.

  /// The energy and virial of the charge grid with this spectrum.
  EnergyAndVirial totals(const Spectrum& charge) const;
};

/// The kernel over the assignment's squared response.
WaveGains deconvolved_gains(const RadialFunction& spectrum, const Assignment& assignment, const Int3& size,
                            const Cell& cell);

/// Hockney and Eastwood's gains, of least force error for B-splines and a gradient taken in k-space.
WaveGains optimal_gains(const RadialFunction& spectrum, int order, const Int3& size, const Cell& cell);

}  // namespace farsim
