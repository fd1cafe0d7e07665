#include "network/simulation.hpp"

#include <catch2/catch.hpp>
#include <vector>

#include "core/errors.hpp"

namespace farsim {
namespace {

TEST_CASE("of a timer's pending requests, only the earliest runs") {
  Simulation simulation;
  std::vector<std::int64_t> woken;
  Timer timer([&] { woken.push_back(Simulation::now().count()); });
  timer.wake_at(Time{7});
  timer.wake_at(Time{3});
  timer.wake_at(Time{5});
  simulation.run();
  timer.wake_at(Time{3});
  simulation.run();
  simulation.run();
  CHECK(woken == std::vector<std::int64_t>{3, 3});
  CHECK_THROWS_AS(timer.wake_at(Time{2}), std::logic_error);
}

TEST_CASE("simulations in one process keep their own time") {
  Simulation first;
  Timer early([] {});
  Simulation second;
  Timer late([] {});
  early.wake_at(Time{10});
  late.wake_at(Time{20});
  second.run();
  CHECK(Simulation::now() == Time{20});
  first.run();
  CHECK(Simulation::now() == Time{10});
}

TEST_CASE("an exception from a process reaches the caller, and the simulation can run again") {
  Simulation simulation;
  int runs = 0;
  Timer failing([] { throw CheckError("broken"); });
  Timer counting([&] { ++runs; });
  failing.wake_at(Time{1});
  counting.wake_at(Time{2});
  CHECK_THROWS_MATCHES(simulation.run(), CheckError, Catch::Message("broken"));
  CHECK(runs == 0);
  counting.wake_at(Simulation::now());
  simulation.run();
  CHECK(runs == 1);
}

}  // namespace
}  // namespace farsim
