/* Prints the Coulomb forces with the far part in fixed point, and the virial's diagonal on standard error.
 *
 * Usage: forces [CONFIG.toml...] */

#include <farsim/farsim.h>
#include <stdio.h>
#include <stdlib.h>

static void check(int status) {
  if (status == FARSIM_OK) return;
  fprintf(stderr, "forces: %s\n", farsim_error());
  exit(1);
}

int main(int argc, char** argv) {
  farsim_settings* settings;
  farsim_system* system;
  farsim_evaluator* evaluator;
  farsim_evaluation* evaluation;
  check(farsim_settings_new(&settings));
  for (int i = 1; i < argc; ++i) check(farsim_settings_file(settings, argv[i]));
  check(farsim_system_load(settings, &system));
  check(farsim_evaluator_new(settings, system, FARSIM_GOLDEN, &evaluator));
  check(farsim_evaluate(evaluator, system->positions, system->atoms, FARSIM_WITH_VIRIAL_DIAGONAL, &evaluation));

  double virial[9];
  double* forces = malloc(3 * system->atoms * sizeof(double));
  check(farsim_evaluation_get(evaluation, FARSIM_FORCES, forces, 3 * system->atoms));
  check(farsim_evaluation_get(evaluation, FARSIM_VIRIAL, virial, 9));
  for (const double* f = forces; f < forces + 3 * system->atoms; f += 3)
    printf("%.17g %.17g %.17g\n", f[0], f[1], f[2]);
  fprintf(stderr, "virial: %.4f %.4f %.4f kcal/mol\n", virial[0], virial[4], virial[8]);

  free(forces);
  farsim_evaluation_free(evaluation);
  farsim_evaluator_free(evaluator);
  farsim_system_free(system);
  farsim_settings_free(settings);
  return 0;
}
