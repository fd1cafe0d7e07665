#include "reference/fourier.hpp"

#include <fftw3.h>

#include <mutex>

namespace farsim {
namespace {

// FFTW's planner is global, and a program that links this library may plan in threads of its own. So FFTW's own lock
// is turned on as the library loads. Its OpenMP build, if the program brings that, has none: hence the mutex too.
const bool kPlannerIsLocked = (fftw_make_planner_thread_safe(), true);
std::mutex planner_mutex;

void destroy(fftw_plan plan) {
  const std::lock_guard lock(planner_mutex);
  fftw_destroy_plan(plan);
}

}  // namespace

// FFTW estimates its plans, since timed plans would round differently from run to run.
Fourier::Fourier(const Int3& size, Code code)
    : grid_(size), spectrum_(product(spectrum_size(size))), forward_(nullptr, destroy), backward_(nullptr, destroy) {
  const unsigned flags = FFTW_ESTIMATE | (code == Code::scalar ? FFTW_NO_SIMD : 0U);
  auto* spectrum = reinterpret_cast<fftw_complex*>(spectrum_.data());
  const std::lock_guard lock(planner_mutex);
  forward_.reset(fftw_plan_dft_r2c_3d(size[2], size[1], size[0], grid_.values.data(), spectrum, flags));
  backward_.reset(fftw_plan_dft_c2r_3d(size[2], size[1], size[0], spectrum, grid_.values.data(), flags));
}

void Fourier::forward() { fftw_execute(forward_.get()); }

void Fourier::backward() { fftw_execute(backward_.get()); }

}  // namespace farsim
