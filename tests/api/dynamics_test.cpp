// What an MD program needs beyond energy and forces.

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <numeric>

#include "small_run.hpp"

namespace farsim::test {
namespace {

using Catch::Contains;

constexpr double kCoulomb = 332.0637133;

/// Water in a cell with three different sides, with a net charge, and with one atom that has none.
MolecularSystem lopsided_water() {
  MolecularSystem water = load_system(small_run());
  const Vector stretch{1.0, 1.15, 1.3};
  for (int axis = 0; axis < 3; ++axis) {
    (*water.cell)[axis][axis] *= stretch[axis];
    for (Vector& position : water.positions) position[axis] *= stretch[axis];
  }
  water.charges[7] = 0;
  water.charges[9] += 1;
  return water;
}

MolecularSystem strained(MolecularSystem system, int row, int column, double strain) {
  for (Vector& position : system.positions) position[row] += strain * position[column];
  for (Vector& edge : *system.cell) edge[row] += strain * edge[column];
  return system;
}

Evaluation evaluation_in_cell_of(Evaluator& evaluator, const MolecularSystem& system) {
  evaluator.set_cell(*system.cell);
  return evaluator.evaluate(system.positions);
}

/// Minus the far energy's derivative by strain, by differences of fourth order. A short step would magnify the
/// rounding.
double far_virial_by_differences(Evaluator& evaluator, const MolecularSystem& system, int row, int column) {
  constexpr double kStep = 0.02;
  const auto energy = [&](double strain) {
    return evaluation_in_cell_of(evaluator, strained(system, row, column, strain)).far_energy();
  };
  return (8 * (energy(-kStep) - energy(kStep)) - (energy(-2 * kStep) - energy(2 * kStep))) / (12 * kStep);
}

double distance_between(const MolecularSystem& system, std::size_t a, std::size_t b, Vector& d) {
  for (int axis = 0; axis < 3; ++axis)
    d[axis] = std::remainder(system.positions[a][axis] - system.positions[b][axis], (*system.cell)[axis][axis]);
  return std::hypot(d[0], d[1], d[2]);
}

TEST_CASE("the fixed-point virial is the derivative of the energy by the cell") {
  // 14 has a factor that the FFT lacks, and the FFT treats odd and even sizes differently.
  const auto [name, solver, grid] = GENERATE(table<const char*, const char*, const char*>({
      {"useries", "convolution", "14x15x16"},
      {"useries", "multilevel", "12x16x16"},
      {"useries", "fft", "15x12x15"},
      {"spme", "fft", "16x18x20"},
      {"kgse", "fft", "16x18x20"},
  }));
  CAPTURE(name, solver);
  const Settings settings = small_run().set("method.name", name).set("method.solver", solver).set("method.grid", grid);
  const MolecularSystem water = lopsided_water();
  Evaluator golden(settings, water, Model::golden);
  const Matrix virial = golden.evaluate(water.positions, Request::virial).far_virial();

  // Only the FFT in double takes a sheared cell.
  Settings by_fft = settings;
  if (std::string(solver) != "fft") by_fft.set("method.solver", "fft").set("method.grid", "15x15x16");
  Evaluator in_double(by_fft, water, Model::reference);
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 3; ++column) {
      CAPTURE(row, column);
      const double expected = far_virial_by_differences(row == column ? golden : in_double, water, row, column);
      CHECK(std::abs(expected) > 0.5);
      CHECK(virial[row][column] == Approx(expected).margin(0.01));
    }
  }
}

TEST_CASE("the whole virial of a converged sum has the energy as its trace") {
  const MolecularSystem water = lopsided_water();
  const auto [name, model] = GENERATE(
      table<const char*, Model>({{"spme", Model::reference}, {"spme", Model::golden}, {"msm", Model::golden}}));
  const Evaluation result = Evaluator(small_run().set("method.name", name).set("method.cutoff", "7"), water, model)
                                .evaluate(water.positions, Request::virial_diagonal);
  const Matrix& virial = result.virial();
  CHECK(virial[0][0] + virial[1][1] + virial[2][2] == Approx(result.energy()).epsilon(5e-3));
  CHECK(virial[0][1] == 0);
}

TEST_CASE("the machine gives the golden model's virial and potentials, also in a new cell, and the virial takes time") {
  const Settings settings = small_run().set("method.solver", GENERATE("convolution", "multilevel", "fft"));
  const MolecularSystem water = lopsided_water();
  Evaluator golden(settings, water, Model::golden);
  Evaluator machine(settings, water, Model::machine);
  for (const MolecularSystem& system : {water, strained(water, 1, 1, 0.02)}) {
    golden.set_cell(*system.cell);
    machine.set_cell(*system.cell);
    const Evaluation expected = golden.evaluate(system.positions, Request::virial | Request::potentials);
    const Evaluation full = machine.evaluate(system.positions, Request::virial | Request::potentials);
    const Evaluation diagonal = machine.evaluate(system.positions, Request::virial_diagonal);
    const Evaluation plain = machine.evaluate(system.positions);
    CHECK(full.virial() == expected.virial());
    CHECK(full.potentials() == expected.potentials());
    CHECK(diagonal.virial()[2][2] == full.virial()[2][2]);
    CHECK(full.virial_ns().value() > diagonal.virial_ns().value());
    CHECK(full.total_ns() == plain.total_ns());
    CHECK(full.digest() == plain.digest());
    CHECK_FALSE(plain.virial_ns());
  }
}

TEST_CASE("with the wide terms on a mesh of their own, the virial and the potentials are those of the reference") {
  const Settings settings =
      small_run().set("method.base", "1.6").set("method.spread.window", "kaiser").set("method.wide.cells", "4x4x5");
  const MolecularSystem water = lopsided_water();
  const auto by = [&](Model model) {
    return Evaluator(settings, water, model).evaluate(water.positions, Request::virial | Request::potentials);
  };
  const Evaluation machine = by(Model::machine);
  const Evaluation reference = by(Model::reference);
  for (int column = 0; column < 3; ++column)
    CHECK(machine.virial()[0][column] == Approx(reference.virial()[0][column]).margin(0.01));
  CHECK(machine.potentials()[7] == Approx(reference.potentials()[7]).margin(1e-3));
  CHECK(std::inner_product(water.charges.begin(), water.charges.end(), reference.potentials().begin(), 0.0) / 2 ==
        Approx(reference.energy()));
}

TEST_CASE("a new cell gives what a fresh evaluator on that grid gives, and a refused one changes nothing") {
  const Model model = GENERATE(Model::reference, Model::golden, Model::machine);
  const Settings settings = small_run().set("method.grid", "10x12x12").set("method.terms", "2");
  const MolecularSystem water = lopsided_water();
  const MolecularSystem wider = strained(water, 0, 0, 0.03);
  Evaluator evaluator(settings, water, model);
  const Evaluation moved = evaluation_in_cell_of(evaluator, wider);
  CHECK(moved.forces() == Evaluator(settings, wider, model).evaluate(wider.positions).forces());

  CHECK_THROWS_WITH(evaluator.set_cell(*strained(water, 0, 0, 2).cell), Contains("too coarse"));
  CHECK_THROWS_WITH(evaluator.set_cell(*strained(water, 0, 1, 0.1).cell), Contains("rectangular"));
  CHECK_THROWS_WITH(evaluator.set_cell({}), Contains("no volume"));
  CHECK(evaluator.evaluate(wider.positions).forces() == moved.forces());
}

TEST_CASE("a host that does its own pairs gets the whole from the far part and the kernels") {
  const MolecularSystem water = lopsided_water();
  const Settings settings =
      GENERATE(small_run(), small_run().set("method.name", "spme").set("method.shift_near", "true"));
  Evaluator evaluator(settings, water, Model::golden);
  const Evaluation far = evaluator.evaluate(water.positions, Request::far_only);
  double energy = far.far_energy() + evaluator.self_energy() + evaluator.background_energy();
  std::vector<Vector> forces = far.far_forces();
  for (std::size_t a = 0; a < forces.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      Vector d;
      const double r = distance_between(water, a, b, d);
      const PairTerm term = a / 3 == b / 3 ? evaluator.excluded_kernel(r) : evaluator.near_kernel(r);
      const double charges = water.charges[a] * water.charges[b];
      energy += charges * term.energy;
      for (int axis = 0; axis < 3; ++axis) {
        forces[a][axis] += charges * term.force * d[axis] / r;
        forces[b][axis] -= charges * term.force * d[axis] / r;
      }
    }
  }
  const Evaluation whole = evaluator.evaluate(water.positions);
  CHECK(energy == Approx(whole.energy()).epsilon(1e-10));
  for (int axis = 0; axis < 3; ++axis) CHECK(forces[50][axis] == Approx(whole.forces()[50][axis]).margin(1e-6));

  CHECK_THROWS_WITH(far.energy(), Contains("far part alone"));
  CHECK_THROWS_WITH(whole.virial(), Contains("not asked for the virial"));
  CHECK_THROWS_WITH(evaluator.near_kernel(0), Contains("positive"));
  std::vector<Vector> broken = water.positions;
  broken[4][1] = std::nan("");
  CHECK_THROWS_WITH(evaluator.evaluate(broken, Request::far_only), Contains("atom 5"));
}

TEST_CASE("a scaled pair has that share of Coulomb's law, whether it is excluded or not") {
  MolecularSystem pair{{{0, 0, 0}, {2, 0, 0}}, {1, -2}, std::nullopt, {}};
  if (GENERATE(false, true)) pair.excluded_pairs = {{0, 1}};
  Evaluator evaluator(Settings().set("method.name", "ewald"), pair, Model::reference);
  evaluator.set_scaled_pairs({{1, 0, 0.8}});
  CHECK_THROWS_WITH(evaluator.set_scaled_pairs({{0, 2, 0.5}}), Contains("(0, 2)"));
  CHECK_THROWS_WITH(evaluator.set_scaled_pairs({{0, 1, 0.5}, {1, 0, 0.5}}), Contains("twice"));
  CHECK_THROWS_WITH(evaluator.set_scaled_pairs({{0, 1, std::nan("")}}), Contains("nan"));
  const Evaluation result = evaluator.evaluate(pair.positions, Request::virial | Request::potentials);
  CHECK(result.energy() == Approx(-0.8 * kCoulomb));
  CHECK(result.forces()[0][0] == Approx(0.4 * kCoulomb));
  CHECK(result.virial()[0][0] == Approx(result.energy()));
  CHECK(result.potentials()[1] == Approx(0.4 * kCoulomb));
}

TEST_CASE("the potential is the energy's derivative by the charge, also where there is none") {
  const auto [name, model, periodic] = GENERATE(table<const char*, Model, bool>({{"useries", Model::golden, true},
                                                                                 {"spme", Model::golden, true},
                                                                                 {"useries", Model::reference, true},
                                                                                 {"p3m", Model::reference, true},
                                                                                 {"ewald", Model::reference, true},
                                                                                 {"ewald", Model::reference, false},
                                                                                 {"msm", Model::reference, false}}));
  CAPTURE(name, model, periodic);
  const Settings settings = small_run().set("method.name", name);
  MolecularSystem water = lopsided_water();
  if (!periodic) water.cell.reset();
  const std::vector<double> potentials =
      Evaluator(settings, water, model).evaluate(water.positions, Request::potentials).potentials();
  for (const std::size_t atom : {7, 30}) {
    const auto energy = [&, model = model](double change) {  // It is quadratic, so a central difference is exact.
      MolecularSystem changed = water;
      changed.charges[atom] += change;
      return Evaluator(settings, changed, model).evaluate(water.positions).energy();
    };
    CHECK(potentials[atom] == Approx(energy(0.5) - energy(-0.5)).margin(periodic ? 1e-3 : 0.05));
  }
}

TEST_CASE("the JSON has every field that the evaluation computed, and null for the others") {
  const MolecularSystem water = lopsided_water();
  const auto document = [&](Model model, Request request) {
    return nlohmann::json::parse(Evaluator(small_run(), water, model).evaluate(water.positions, request).json());
  };
  const Evaluation machine = Evaluator(small_run(), water, Model::machine).evaluate(water.positions);
  auto plain = nlohmann::json::parse(machine.json());
  CHECK(plain["timing"]["total_ns"] == *machine.total_ns());
  CHECK(plain["energy"]["total"] == machine.energy());
  CHECK(plain["cost"]["logic_gates"] > 0);
  CHECK((plain["energy"]["exact"].is_null() && plain["error"]["total"].is_null() && plain["virial"].is_null()));

  auto measured = document(Model::golden, Request::errors | Request::virial);
  CHECK(measured["check"]["digest"] == *machine.digest());
  CHECK(measured["error"]["arithmetic"] > 0);
  CHECK(measured["pressure_bar"] < 0);
  CHECK_FALSE(measured.contains("timing"));
  CHECK(document(Model::reference, Request::far_only | Request::virial)["energy"]["total"].is_null());
}

TEST_CASE("an evaluation has the command's warnings") {
  const MolecularSystem water = load_system(small_run());
  const auto warnings = [&](const Settings& settings, Request request) {
    return Evaluator(settings, water, Model::golden).evaluate(water.positions, request).warnings();
  };
  CHECK(warnings(small_run(), Request::errors).empty());
  CHECK_THAT(warnings(small_run().set("method.terms", "30"), Request::forces).at(0), Catch::Contains("method.terms"));
  CHECK_THAT(warnings(small_run().set("method.name", "spme").set("method.sigma", "8"), Request::errors).at(0),
             Contains("error.total"));
}

}  // namespace
}  // namespace farsim::test
