#include "bench/fft3d.hpp"

#include <fftw3.h>

#include <complex>

#include "core/host_memory.hpp"
#include "core/random.hpp"
#include "evaluation/bit_verdict.hpp"
#include "evaluation/error_verdict.hpp"
#include "runtime/layouts.hpp"
#include "units/fft/fft.hpp"

namespace farsim {
namespace {

constexpr Int3 kDefaultGrid{32, 32, 32};
constexpr int kHostBytesPerPoint = 160;

/// White noise that leaves the headroom free.
Subgrid seeded_input(const Plan& plan, int headroom_bits, std::uint64_t seed) {
  Random random(seed);
  Subgrid input = Subgrid::whole(plan.grid(), plan.grid_bits);
  const int bits = std::max(2, plan.grid_bits - headroom_bits);
  for (std::size_t i = 0; i < input.words().size(); ++i) input.words().write(i, wrap_word(random.bits(), bits));
  return input;
}

std::vector<std::complex<double>> complex_values(const Subgrid& subgrid, double scale) {
  const WordArray& words = subgrid.words();
  std::vector<std::complex<double>> values;
  for (std::size_t i = 0; i < words.size(); i += 2)
    values.emplace_back(scale * static_cast<double>(words[i]), scale * static_cast<double>(words[i + 1]));
  return values;
}

/// The nodes' shares of the result, as one grid.
Subgrid gathered_spectrum(const MachineSession& session, const Plan& plan) {
  const Schedule& schedule = session.schedule();
  Subgrid spectrum = Subgrid::whole(plan.grid(), plan.grid_bits);
  WordArray packed;
  for (NodeId node = 0; node < schedule.program->torus.nodes(); ++node) {
    const Subgrid& share = session.device().buffer(node, schedule.checked.back().buffer);
    share.pack(share.box(), packed);
    spectrum.unpack(share.box(), packed, 0, static_cast<std::uint32_t>(packed.size()), WriteMode::overwrite);
  }
  return spectrum;
}

double error_against_fftw(const Int3& grid, const Subgrid& input, const Subgrid& spectrum, int shift) {
  std::vector<std::complex<double>> exact = complex_values(input, 1);
  auto* const data = reinterpret_cast<fftw_complex*>(exact.data());
  fftw_plan plan = fftw_plan_dft_3d(grid[2], grid[1], grid[0], data, data, FFTW_FORWARD, FFTW_ESTIMATE);
  fftw_execute(plan);
  fftw_destroy_plan(plan);

  const std::vector<std::complex<double>> fixed = complex_values(spectrum, std::ldexp(1.0, shift));
  double wrong = 0;
  double whole = 0;
  for (std::size_t i = 0; i < exact.size(); ++i) {
    wrong += std::norm(fixed[i] - exact[i]);
    whole += std::norm(exact[i]);
  }
  return wrong == 0 ? 0 : std::sqrt(wrong / whole);
}

}  // namespace

Fft3dResult run_fft3d(const Config& config, std::uint64_t seed, const MachineOptions& options) {
  Fft3dResult result;
  result.config = config;
  const Int3 grid = result.config.method.grid.emplace(config.method.grid.value_or(kDefaultGrid));
  require_radices(grid, config.machine.units.of<FftConfig>().radices);
  if (!options.timing_only) require_memory(kHostBytesPerPoint * product(grid), "a transform of this size");

  const Plan plan = make_complex_fft_plan(grid, config.precision);
  MachineSession session(config.machine, plan, config.method.layout, {}, {1, options.progress});
  result.config.method.layout = session.layout();
  if (options.timing_only) {
    result.record = session.transform(nullptr, options);
    return result;
  }

  const Subgrid input = seeded_input(plan, config.precision.headroom_bits, seed);
  result.record = session.transform(&input, options);
  const GoldenResult golden = run_golden(plan, input);
  const BitCheck check = check_buffers(session.schedule(), session.device(), golden);
  result.mismatches = check.mismatches;
  result.overflows = golden.overflows();
  judge_bits(check, golden, config.precision, result.verdict);

  Errors errors;
  errors.arithmetic = result.error =
      error_against_fftw(grid, input, gathered_spectrum(session, plan), total_shift(plan));
  errors.in_fixed_point = true;
  check_error_limits(errors, {config.check.max_arithmetic_error, {}}, result.verdict);
  return result;
}

}  // namespace farsim
