// The main job on a realistic system that needs no optional data: 1,053 atoms in a cell that is not cubic and is a
// third empty, with bonds, ions and a net charge. The expected values are LAMMPS's, from soap_film/forces.lmp.

#include <catch2/catch.hpp>
#include <fstream>
#include <nlohmann/json.hpp>

#include "support/shell.hpp"

namespace farsim::test {
namespace {

/// The root mean square of the difference, over that of the expected numbers.
double relative_error(std::istream& found, std::istream& expected) {
  double difference = 0, size = 0;
  int count = 0;
  for (double a = 0, b = 0; found >> a && expected >> b; ++count) {
    difference += (a - b) * (a - b);
    size += b * b;
  }
  REQUIRE(count == 3 * 1053);
  return std::sqrt(difference / size);
}

TEST_CASE_METHOD(Shell,
                 "a charged soap film has LAMMPS's energy and forces on 512 nodes, and its error is told truly") {
  const std::filesystem::path folder = source_dir() / "tests/cli/soap_film";
  const std::string solver = GENERATE("convolution", "fft");
  const int status =
      run(farsim_words({"run", "--system", folder / "film.data", "--set=method.solver=" + solver,
                        "--set=method.base=1.5", "--set=method.cutoff=10", "--forces=forces.txt", "--json"}));
  CAPTURE(err);
  REQUIRE(status == 0);
  const nlohmann::json result = nlohmann::json::parse(out);
  CHECK(result["config"]["machine"]["torus"] == nlohmann::json{8, 8, 8});
  CHECK(result["system"]["net_charge"].get<double>() == Approx(-3));
  CHECK(result["config"]["method"]["solver"] == solver);
  CHECK(result["check"]["words_compared"] > 0);
  CHECK(result["check"]["mismatches"] == 0);

  std::ifstream expected(folder / "forces.txt"), found(scratch.path() / "forces.txt");
  double energy = 0;
  expected >> energy;
  // LAMMPS's erfc is good to about 1e-7 for each pair. The background of the net charge alone is 1e-4 of the energy.
  CHECK(result["energy"]["exact"].get<double>() == Approx(energy).epsilon(3e-6));
  CHECK(result["energy"]["total"].get<double>() == Approx(energy).epsilon(1e-5));
  const double error = relative_error(found, expected);
  CHECK(error < 2e-4);
  CHECK(result["error"]["total"].get<double>() == Approx(error).epsilon(0.02));
}

}  // namespace
}  // namespace farsim::test
