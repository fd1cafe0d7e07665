#ifndef FARSIM_H
#define FARSIM_H

/* farsim as a library, for C99 and for other languages' bindings. It follows farsim.hpp, which has the details.
 * Lengths are in Å, charges in e, and energies in kcal/mol. Later versions add to this header, and change nothing in
 * it.
 *
 * - A function that returns an int returns a farsim_status. After a failure, farsim_error() has the message.
 * - Vectors are x, y and z of each atom in turn. A cell is its three edges in turn, and a virial its three rows.
 * - What a function makes, you free. Freeing NULL does nothing. */

#include <stddef.h>

#pragma GCC visibility push(default)
#ifdef __cplusplus
extern "C" {
#endif

enum farsim_status { FARSIM_OK, FARSIM_BAD_INPUT, FARSIM_INFEASIBLE, FARSIM_CHECK_FAILED };
enum farsim_model { FARSIM_REFERENCE, FARSIM_GOLDEN, FARSIM_MACHINE };

/* Flags of a request. With none, an evaluation gives energies and forces. */
enum farsim_request {
  FARSIM_FAR_ONLY = 1,
  FARSIM_WITH_VIRIAL_DIAGONAL = 2,
  FARSIM_WITH_VIRIAL = 4,
  FARSIM_WITH_POTENTIALS = 8,
  FARSIM_WITH_ERRORS = 16,
  FARSIM_WITH_ENERGY_NOISE = 32
};

/* Each is 1 double, unless it says otherwise. */
enum farsim_quantity {
  FARSIM_ENERGY,
  FARSIM_FORCES,     /* 3 for each atom */
  FARSIM_VIRIAL,     /* 9 */
  FARSIM_POTENTIALS, /* 1 for each atom */
  FARSIM_FAR_ENERGY,
  FARSIM_FAR_FORCES,
  FARSIM_FAR_VIRIAL,
  FARSIM_FAR_POTENTIALS,
  FARSIM_TOTAL_NS,
  FARSIM_VIRIAL_NS
};

enum farsim_constant { FARSIM_CUTOFF, FARSIM_SELF_ENERGY, FARSIM_BACKGROUND_ENERGY };
enum farsim_kernel { FARSIM_NEAR_KERNEL, FARSIM_EXCLUDED_KERNEL };

typedef struct farsim_settings farsim_settings;
typedef struct farsim_evaluator farsim_evaluator;
typedef struct farsim_evaluation farsim_evaluation;

/* Fill one in with arrays of your own, or load one. */
typedef struct farsim_system {
  size_t atoms;
  const double* positions;
  const double* charges;
  const double* cell; /* NULL in vacuum */
  size_t excluded_pair_count;
  const size_t* excluded_pairs; /* two indices from 0 for each pair */
  const char* warnings;         /* of a loaded system, one a line; never read */
} farsim_system;

const char* farsim_version(void);
/* The message of this thread's latest failure. It lasts until the next. */
const char* farsim_error(void);

int farsim_settings_new(farsim_settings** settings);
int farsim_settings_machine(farsim_settings* settings, const char* preset);
int farsim_settings_file(farsim_settings* settings, const char* path);
int farsim_settings_set(farsim_settings* settings, const char* key, const char* value);
int farsim_settings_threads(farsim_settings* settings, int count);
void farsim_settings_free(farsim_settings* settings);

int farsim_system_load(const farsim_settings* settings, farsim_system** system);
/* Only for a loaded system. */
void farsim_system_free(farsim_system* system);

/* It copies what it needs of the settings and the system. */
int farsim_evaluator_new(const farsim_settings* settings, const farsim_system* system, int model,
                         farsim_evaluator** evaluator);
int farsim_evaluator_set_cell(farsim_evaluator* evaluator, const double* cell);
/* Two indices and one scale for each pair. */
int farsim_evaluator_set_scaled_pairs(farsim_evaluator* evaluator, const size_t* pairs, const double* scales,
                                      size_t count);
int farsim_evaluator_constant(const farsim_evaluator* evaluator, int constant, double* value);
/* Writes an energy and a force for each distance. */
int farsim_evaluator_kernel(const farsim_evaluator* evaluator, int kernel, const double* distances, size_t count,
                            double* energies, double* forces);
/* The TOML lasts as long as the evaluator. */
int farsim_evaluator_config(farsim_evaluator* evaluator, const char** toml);
void farsim_evaluator_free(farsim_evaluator* evaluator);

int farsim_evaluate(farsim_evaluator* evaluator, const double* positions, size_t atoms, unsigned request,
                    farsim_evaluation** evaluation);
/* Copies a quantity into `values`. `count` must be its size. */
int farsim_evaluation_get(const farsim_evaluation* evaluation, int quantity, double* values, size_t count);
/* Every result field, with the digest and the warnings. The text lasts as long as the evaluation. */
int farsim_evaluation_json(farsim_evaluation* evaluation, const char** json);
void farsim_evaluation_free(farsim_evaluation* evaluation);

#ifdef __cplusplus
}
#endif
#pragma GCC visibility pop

#endif
