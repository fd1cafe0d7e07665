#include "methods/useries/constants.hpp"

#include <catch2/catch.hpp>

#include "fixtures.hpp"
#include "reference/splitting.hpp"

using namespace farsim;

namespace {

void check_constants(const USeriesConstants& solved, const USeriesConstants& published) {
  CHECK(solved.base == Approx(published.base).epsilon(1e-13));
  CHECK(solved.r0 == Approx(published.r0).epsilon(1e-13));
  CHECK(solved.w0 == Approx(published.w0).epsilon(1e-13));
  CHECK(solved.s0 == Approx(published.s0).epsilon(1e-13));
}

}  // namespace

TEST_CASE("a base within 1e-9 of the u-series paper's Table 1 gives that row") {
  const auto row = GENERATE(USeriesConstants{1.62976708826776469, 2.75200266680234223, 1.00780697934380681},
                            USeriesConstants{1.32070036405934420, 4.39145547116383425, 1.00188914114811980},
                            USeriesConstants{1.21812525709410644, 5.63552881512711037, 1.00090146156033341});
  for (double offset : {0.0, 9e-10, -9e-10}) check_constants(solve_useries(row.base + offset, Construction::c1), row);
}

TEST_CASE("base 2 gives the u-series paper's Table 2") {
  check_constants(solve_useries(2, Construction::c0), {2, 1.84309078551204634});
  check_constants(solve_useries(2, Construction::c1), {2, 1.98925368390802627, 0.994446492762232252});
  check_constants(solve_useries(2, Construction::c2),
                  {2, 2.39427106444012661, 0.892857784448501290, 1.02474173246377476});
}

TEST_CASE("r0 jumps just below a base of Table 1, and not just above it") {
  CHECK(solve_useries(1.62976708, Construction::c1).r0 == Approx(3.77).margin(0.01));
  CHECK(solve_useries(1.62976710, Construction::c1).r0 == Approx(2.752).margin(0.001));
}

TEST_CASE("at any base the far kernel meets 1/r at the cutoff as smoothly as its construction says") {
  System system;
  system.cell = Cell::rectangular({20, 20, 20});
  const int smoothness = GENERATE(0, 1, 2);
  for (double base = 1.15; base <= 4; base *= 1.09) {
    CAPTURE(base, smoothness);
    const RadialFunction far =
        test::splitting_of(test::method_for(system, {"solver=exact", "cutoff=1", "base=" + std::to_string(base),
                                                     "construction=c" + std::to_string(smoothness)}))
            .far;
    CHECK(far(1).value == Approx(1).epsilon(1e-13));
    if (smoothness >= 1) CHECK(far(1).slope == Approx(-0.5).epsilon(1e-13));
    if (smoothness >= 2) CHECK((far(1 + 1e-5).slope - far(1 - 1e-5).slope) / 2e-5 == Approx(0.75).epsilon(1e-8));
  }
}
