#include <catch2/catch.hpp>

#include "fixtures.hpp"
#include "settings/load.hpp"
#include "support/paths.hpp"

using namespace farsim;
using namespace farsim::test;

namespace {

EnergyAndForces run_study(const System& system, const std::string& study, const Settings& settings = {}) {
  ConfigSources sources;
  sources.files = {(source_dir() / "configs/studies" / (study + ".toml")).string()};
  for (const std::string& setting : settings) sources.settings.push_back("method." + setting);
  const MethodConfig method = resolve_method(load_config(sources).method, system);
  EnergyAndForces total = host_terms(method, system).sum;
  return total += far_part(method, system);
}

double virial_error(const EnergyAndForces& part, const EnergyAndForces& exact) {
  Vec3 diagonal;
  for (int axis : kAxes) diagonal[axis] = part.virial[axis][axis] - exact.virial[axis][axis];
  return norm(diagonal);
}

}  // namespace

TEST_CASE("DPPC's errors in energy and pressure rank as in the u-series paper's Figures 9 and 10", "[data]") {
  const auto dppc = load_real("dppc");
  if (!dppc) return;
  const EnergyAndForces exact = exact_coulomb(*dppc);
  const EnergyAndForces useries = run_study(*dppc, "dppc-useries");
  const EnergyAndForces ewald = run_study(*dppc, "dppc-ewald");
  const EnergyAndForces smaller_base = run_study(*dppc, "dppc-useries", {"base=1.62976708826776469"});
  CHECK(std::abs(useries.energy - exact.energy) < std::abs(ewald.energy - exact.energy));
  CHECK(virial_error(useries, exact) < virial_error(ewald, exact));
  CHECK(10 * std::abs(smaller_base.energy - exact.energy) < std::abs(useries.energy - exact.energy));
  CHECK(10 * virial_error(smaller_base, exact) < virial_error(useries, exact));
  CHECK(virial_error(run_study(*dppc, "dppc-mesh"), useries) < 0.1 * virial_error(useries, exact));
}

TEST_CASE("on DHFR the errors against support are those of the GSE paper's Figures 1 and 4", "[data]") {
  const auto dhfr = load_real("dhfr", "none");
  if (!dhfr) return;
  const EnergyAndForces exact = exact_coulomb(*dhfr);
  const auto error = [&](const Settings& settings) {
    return force_error(run_study(*dhfr, "gse-support", settings), exact);
  };
  // The paper's protein is another one, so its figures hold to some tens of per cent.
  CHECK(error({}) == Approx(1e-4).epsilon(0.35));
  CHECK(error({"spread.sigma_spacings=1.125"}) == Approx(1e-4).epsilon(0.1));
  const double lgm_at_606 = error({"spread.radius_sigmas=4.667", "spread.sigma_spacings=1.125"});
  CHECK(error({"spread.radius_sigmas=4.667", "spread.sigma_spacings=0.881"}) == Approx(lgm_at_606).epsilon(0.15));
  CHECK(error({"name=kgse", "spread.radius_sigmas=4.667", "spread.sigma_spacings=0.843"}) < 3.6e-5);
  CHECK(error({"name=spme", "spread.support=6"}) == Approx(3.6e-5).epsilon(0.1));
}

TEST_CASE("on DHFR PME's force errors are those of Darden et al.'s Table I, at 1 Å", "[data]") {
  const auto dhfr = load_real("dhfr");
  if (!dhfr) return;
  const EnergyAndForces exact = exact_coulomb(*dhfr);
  for (const auto& [support, published] : {std::pair{"spread.support=2", 2.9e-2}, {"spread.support=6", 1.0e-3}}) {
    const double error = force_error(run_study(*dhfr, "pme-table", {support, "grid=64x64x64"}), exact);
    CHECK(error == Approx(published).epsilon(0.35));
  }
}
