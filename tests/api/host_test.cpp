// The library inside a program that uses SystemC and FFTW itself.

#include <fftw3.h>

#include <atomic>
#include <catch2/catch.hpp>
#include <farsim/farsim.hpp>
#include <future>
#include <systemc>

#include "small_run.hpp"

namespace farsim::test {
namespace {

/// Ticks every nanosecond, and runs farsim's machine inside its own fifth tick.
struct Host : sc_core::sc_module {
  using SC_CURRENT_USER_MODULE = Host;

  Host(const sc_core::sc_module_name& name, std::function<void()> evaluate)
      : sc_module(name), evaluate(std::move(evaluate)) {
    SC_THREAD(tick);
  }

  void tick() {
    for (;;) {
      wait(1, sc_core::SC_NS);
      if (++ticks == 5) evaluate();
    }
  }

  std::function<void()> evaluate;
  int ticks = 0;
};

TEST_CASE("a program's own SystemC simulation runs before, between and around a machine's") {
  const MolecularSystem water = load_system(small_run());
  std::optional<Evaluator> evaluator(std::in_place, small_run(), water, Model::machine);
  std::vector<double> times;
  const auto evaluate = [&] { times.push_back(evaluator->evaluate(water.positions).total_ns().value()); };
  Host host("host", evaluate);
  sc_core::sc_start(3.5, sc_core::SC_NS);
  CHECK(host.ticks == 3);
  evaluate();
  sc_core::sc_start(4, sc_core::SC_NS);
  CHECK(host.ticks == 7);
  evaluator.reset();
  sc_core::sc_start(2, sc_core::SC_NS);
  CHECK(host.ticks == 9);
  CHECK(sc_core::sc_time_stamp() == sc_core::sc_time(9.5, sc_core::SC_NS));
  CHECK(times == std::vector(2, times.at(0)));
}

TEST_CASE("a program may plan FFTW transforms in another thread") {
  const Settings settings = small_run().set("method.solver", "fft");
  const MolecularSystem water = load_system(settings);
  const auto energy = [&] { return Evaluator(settings, water, Model::reference).evaluate(water.positions).energy(); };
  const double alone = energy();
  std::atomic<bool> done = false;
  auto planner = std::async(std::launch::async, [&] {
    std::vector<double> grid(20 * 20 * 22);
    for (int turn = 0; !done; ++turn) {
      const int size = 5 + turn % 16;
      fftw_destroy_plan(fftw_plan_dft_r2c_3d(size, size, size, grid.data(),
                                             reinterpret_cast<fftw_complex*>(grid.data()), FFTW_ESTIMATE));
    }
  });
  int same = 0;
  for (int turn = 0; turn < 100; ++turn) same += energy() == alone ? 1 : 0;
  done = true;
  CHECK(same == 100);
}

}  // namespace
}  // namespace farsim::test
