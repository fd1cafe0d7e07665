// tests/python uses every function of the C interface. These are the mistakes that only a C program can make.

#include <farsim/farsim.h>

#include <catch2/catch.hpp>

using Catch::Contains;

TEST_CASE("the C interface gives Coulomb's law, and a status and a message for each misuse") {
  const double positions[] = {0, 0, 0, 2, 0, 0};
  const double charges[] = {1, -1};
  farsim_system system{2, positions, charges, nullptr, 0, nullptr, nullptr};
  farsim_settings* settings = nullptr;
  farsim_evaluator* evaluator = nullptr;
  farsim_evaluation* evaluation = nullptr;
  REQUIRE(farsim_settings_new(&settings) == FARSIM_OK);
  CHECK(farsim_evaluator_new(settings, &system, FARSIM_REFERENCE, &evaluator) == FARSIM_INFEASIBLE);
  CHECK_THAT(farsim_error(), Contains("periodic cell"));
  CHECK(farsim_evaluate(evaluator, positions, 2, 0, &evaluation) == FARSIM_BAD_INPUT);
  CHECK_THAT(farsim_error(), Contains("evaluator is NULL"));
  CHECK(farsim_settings_set(settings, "method.name", nullptr) == FARSIM_BAD_INPUT);
  REQUIRE(farsim_settings_set(settings, "method.name", "ewald") == FARSIM_OK);
  CHECK(farsim_evaluator_new(settings, &system, 3, &evaluator) == FARSIM_BAD_INPUT);
  REQUIRE(farsim_evaluator_new(settings, &system, FARSIM_REFERENCE, &evaluator) == FARSIM_OK);
  farsim_settings_free(settings);

  CHECK(farsim_evaluate(evaluator, positions, 3, 0, &evaluation) == FARSIM_BAD_INPUT);
  CHECK(farsim_evaluate(evaluator, positions, 2, 1U << 20, &evaluation) == FARSIM_BAD_INPUT);
  CHECK(farsim_evaluate(evaluator, positions, 2, 0, nullptr) == FARSIM_BAD_INPUT);
  REQUIRE(farsim_evaluate(evaluator, positions, 2, 0, &evaluation) == FARSIM_OK);
  farsim_evaluator_free(evaluator);

  double values[9] = {};
  CHECK(farsim_evaluation_get(evaluation, FARSIM_FORCES, values, 3) == FARSIM_BAD_INPUT);
  CHECK_THAT(farsim_error(), Contains("6 values, not 3"));
  CHECK(farsim_evaluation_get(evaluation, FARSIM_VIRIAL, values, 9) == FARSIM_BAD_INPUT);
  CHECK(farsim_evaluation_get(evaluation, FARSIM_TOTAL_NS, values, 1) == FARSIM_BAD_INPUT);
  CHECK(farsim_evaluation_get(evaluation, 99, values, 1) == FARSIM_BAD_INPUT);
  REQUIRE(farsim_evaluation_get(evaluation, FARSIM_FORCES, values, 6) == FARSIM_OK);
  CHECK(values[0] == Approx(332.0637133 / 4));
  farsim_evaluation_free(evaluation);
  farsim_system_free(nullptr);
}
