// FFTW's last bits depend on the processor's vector code, so none of them may reach a plan.

#include <dlfcn.h>
#include <fftw3.h>

#include <catch2/catch.hpp>

#include "golden/convert.hpp"
#include "golden/golden_model.hpp"
#include "io/load_system.hpp"
#include "methods/far_part.hpp"
#include "support/settings.hpp"

namespace {

unsigned extra_flags = 0;

template <class In, class Out>
fftw_plan plan_with_extra_flags(const char* planner, int nz, int ny, int nx, In* in, Out* out, unsigned flags) {
  const auto real = reinterpret_cast<fftw_plan (*)(int, int, int, In*, Out*, unsigned)>(dlsym(RTLD_NEXT, planner));
  return real(nz, ny, nx, in, out, flags | extra_flags);
}

}  // namespace

// These stand in front of the library's.
fftw_plan fftw_plan_dft_r2c_3d(int n0, int n1, int n2, double* in, fftw_complex* out, unsigned flags) {
  return plan_with_extra_flags("fftw_plan_dft_r2c_3d", n0, n1, n2, in, out, flags);
}
fftw_plan fftw_plan_dft_c2r_3d(int n0, int n1, int n2, fftw_complex* in, double* out, unsigned flags) {
  return plan_with_extra_flags("fftw_plan_dft_c2r_3d", n0, n1, n2, in, out, flags);
}

namespace farsim::test {
namespace {

std::string digest_for(const Config& config, unsigned flags) {
  const System system = load_system(config.system);
  extra_flags = flags;
  const Plan plan = make_plan(machine_method(resolve_method(config.method, system), system), *system.cell,
                              system.charges, config.precision);
  extra_flags = 0;
  return digest_of(run_golden(plan, quantize_atoms(plan, system.positions, system.charges)).atoms);
}

TEST_CASE("at the widest words, no digest depends on FFTW's vector code") {
  const Config config =
      config_with({GENERATE("method.name=msm", "method.name=spme", "method.solver=multilevel"), "method.grid=32x24x40",
                   "system.water_molecules=1500", "method.cutoff=6", "precision.grid_bits=48",
                   "precision.kernel_bits=40", "precision.weight_bits=40", "precision.force_bits=48"});
  CHECK(digest_for(config, 0) == digest_for(config, FFTW_NO_SIMD));
}

TEST_CASE("msm keeps the digest that the first release gave with FFTW's vector code and without it") {
  const Config config = config_with({"method.name=msm", "system.water_molecules=100", "method.cutoff=6"});
  CHECK(digest_for(config, 0) == "463094bf80c4ec9f");
}

}  // namespace
}  // namespace farsim::test
