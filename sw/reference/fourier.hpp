#pragma once

#include <complex>
#include <functional>
#include <memory>
#include <numbers>
#include <vector>

#include "core/cell.hpp"
#include "core/grid.hpp"

struct fftw_plan_s;

namespace farsim {

/// The DFT of a real grid, without the half that mirrors it: (nx / 2 + 1, ny, nz).
using Spectrum = std::vector<std::complex<double>>;

constexpr Int3 spectrum_size(const Int3& size) { return {size[0] / 2 + 1, size[1], size[2]}; }

/// The signed frequency of a DFT index, from -n/2 (excluded) to n/2.
constexpr int signed_mode(int index, int points) { return 2 * index > points ? index - points : index; }

/// Calls visit(index into the spectrum, signed modes, wave vector).
template <class Visit>
void for_each_wave(const Int3& size, const Cell& cell, Visit visit) {
  const auto along = [&](int axis, int mode) { return (2 * std::numbers::pi * mode) * cell.reciprocal(axis); };
  std::size_t index = 0;
  for (int z = 0; z < size[2]; ++z) {
    for (int y = 0; y < size[1]; ++y) {
      Int3 mode{0, signed_mode(y, size[1]), signed_mode(z, size[2])};
      const Vec3 row = along(1, mode[1]) + along(2, mode[2]);
      for (; 2 * mode[0] <= size[0]; ++mode[0]) visit(index++, mode, row + along(0, mode[0]));
    }
  }
}

/// A product of one factor for each axis. The factor is an even function of the angle, in radians a spacing.
class AxisProduct {
 public:
  /// Tabulates the modes up to halves * size / 2 along each axis.
  AxisProduct(const Int3& size, int halves, const std::function<double(double)>& factor) {
    for (int axis : kAxes) {
      for (int mode = 0; 2 * mode <= halves * size[axis]; ++mode) {
        factors_[axis].push_back(factor(2 * std::numbers::pi * mode / size[axis]));
      }
    }
  }

  double operator()(const Int3& mode) const {
    return factors_[0][std::abs(mode[0])] * factors_[1][std::abs(mode[1])] * factors_[2][std::abs(mode[2])];
  }

 private:
  std::array<std::vector<double>, 3> factors_;
};

/// A real grid, its spectrum, and FFTW's plans between them. Neither direction is normalized.
class Fourier {
 public:
  /// FFTW's vector code is faster, but its last bits depend on the processor. What reaches a digest must do without it.
  enum class Code { vector, scalar };

  explicit Fourier(const Int3& size, Code code = Code::vector);

  Grid& grid() { return grid_; }  ///< Write its values in place: the plans hold their address.
  Spectrum& spectrum() { return spectrum_; }
  void forward();
  void backward();  ///< Destroys the spectrum.

 private:
  using Plan = std::unique_ptr<fftw_plan_s, void (*)(fftw_plan_s*)>;

  Grid grid_;
  Spectrum spectrum_;
  Plan forward_;
  Plan backward_;
};

}  // namespace farsim
