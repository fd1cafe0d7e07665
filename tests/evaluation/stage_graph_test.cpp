#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "evaluation/result_json.hpp"
#include "golden/convert.hpp"
#include "support/runs/runs.hpp"

namespace farsim {
namespace {

using namespace test;

/// Five terms of the u-series on a charged system, whose sides all differ.
struct Terms {
  System system = scattered_charges(150, {19, 16, 23}, 3);

  MethodConfig method(const Settings& settings) const {
    const Settings base{"method.cutoff=6", "method.grid=18x16x20", "method.terms=5", "method.base=1.7"};
    return resolve_method(config_with(base + settings).method, system);
  }

  Mesh narrow_by_convolution() const { return machine_method(method({"method.terms=2"}), system).front(); }

  Mesh wide_by_fft(const Settings& mesh = {}) const {
    Mesh all = machine_method(method(mesh + Settings{"method.solver=fft"}), system).front();
    const Mesh narrow = machine_method(method(mesh + Settings{"method.solver=fft", "method.terms=2"}), system).front();
    std::vector<double>& gains = std::get<Influence>(all.solvers[0]).gain.values;
    for (std::size_t i = 0; i < gains.size(); ++i) gains[i] -= std::get<Influence>(narrow.solvers[0]).gain.values[i];
    return all;
  }

  /// Against the sum over waves of all five terms, over the RMS of its forces.
  double error_of(const EnergyAndForces& far) const {
    const EnergyAndForces exact = *exact_far_part(method({}), system);
    double wrong = 0;
    double whole = 0;
    for (std::size_t atom = 0; atom < system.atoms(); ++atom) {
      wrong += std::pow(norm(far.forces[atom] - exact.forces[atom]), 2);
      whole += std::pow(norm(exact.forces[atom]), 2);
    }
    return std::sqrt(wrong / whole);
  }
};

const StageRecord& stage_named(const RunRecord& record, const std::string& name) {
  return record.stages.at(
      std::ranges::find(record.stages, name, [](const StageRecord& own) { return own.stage.name; }) -
      record.stages.begin());
}

TEST_CASE("one plan sums narrow terms by convolution and wide ones by FFT, side by side and bit-exact") {
  const Terms terms;
  MeshMethod method{terms.narrow_by_convolution()};
  SECTION("on one mesh") { method[0].solvers.push_back(terms.wide_by_fft().solvers[0]); }
  SECTION("with the FFT first") { method[0].solvers.insert(method[0].solvers.begin(), terms.wide_by_fft().solvers[0]); }
  SECTION("on a mesh and a stencil of their own") {
    method.push_back(terms.wide_by_fft({"method.grid=15x15x18", "method.spread.support=7"}));
  }
  const Plan plan = make_plan(method, *terms.system.cell, terms.system.charges, default_config().precision);
  const std::vector<Atom> atoms = quantize_atoms(plan, terms.system.positions, terms.system.charges);

  std::set<std::string> digests;
  for (const std::string torus : {"1x1x1", "3x2x5", "8x4x2"}) {
    CAPTURE(torus);
    Result result;
    result.config = config_with({"machine.torus=" + torus});
    LayoutConfig layout = torus == "8x4x2" ? Layout::gather4 : Layout::pencils;
    layout.halo_sum = layout.halo_copy = Halo::folded;
    MachineSession session(result.config.machine, plan, layout, atoms);
    const MachineRun run = session.run(atoms);
    check_bits(session, run, plan, atoms, result);
    CHECK(result.verdict.reason().empty());
    CHECK(result.bits->words_compared > 10 * product(plan.grid()));
    CHECK(terms.error_of(to_physical(plan, run.results)) < 1e-3);
    digests.insert(result.bits->digest);
    if (torus == "1x1x1") continue;

    // Neither branch waits for the other.
    const StageRecord& first_transform = stage_named(run.record, "transform along x to spectrum after x");
    CHECK(first_transform.start < stage_named(run.record, "remove the mean").end);
    CHECK(stage_named(run.record, "send charge along x").start < first_transform.end);
  }
  CHECK(digests.size() == 1);
  // The narrow terms alone are far from the answer.
  const Plan narrow =
      make_plan({terms.narrow_by_convolution()}, *terms.system.cell, terms.system.charges, default_config().precision);
  CHECK(terms.error_of(to_physical(
            narrow, run_golden(narrow, quantize_atoms(narrow, terms.system.positions, terms.system.charges)).atoms)) >
        1e-2);
}

TEST_CASE("the stages span the run, and their shares add up to its critical path") {
  const Settings solver =
      GENERATE(Settings{"method.layout=streamed"}, Settings{"method.solver=fft", "method.layout=plane"});
  const Json timing = result_json(run_small(solver)).at("timing");
  double shares = 0;
  std::map<std::string, double> phase_ends;
  for (const Json& stage : timing.at("stages")) {
    const double share = stage.at("critical_path_ns");
    CHECK(share <= stage.at("end_ns").get<double>() - stage.at("start_ns").get<double>() + 1e-6);
    shares += share;
    double& end = phase_ends[stage.at("phase")];
    end = std::max(end, stage.at("end_ns").get<double>());
  }
  CHECK(timing.at("stages").front().at("start_ns") == 0);
  CHECK(shares == Approx(timing.at("total_ns").get<double>()).epsilon(1e-12));
  double end = 0;
  for (const auto& phase : timing.at("phase_ns").items()) {
    end += phase.value().get<double>();
    CHECK(phase_ends.at(phase.key()) == Approx(end).epsilon(1e-12));
  }
}

}  // namespace
}  // namespace farsim
