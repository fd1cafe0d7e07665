#include <farsim/farsim.h>

#include <cstring>
#include <span>

#include "boundary.hpp"

struct farsim_settings {
  farsim::Settings settings;
};

struct farsim_evaluator {
  farsim::Evaluator evaluator;
  std::string config;
};

struct farsim_evaluation {
  farsim::Evaluation evaluation;
  std::string json;
};

namespace farsim {
namespace {

static_assert(FARSIM_MACHINE == static_cast<int>(Model::machine) &&
              FARSIM_WITH_ERRORS == static_cast<unsigned>(Request::errors) &&
              FARSIM_CHECK_FAILED == 1 + static_cast<int>(Error::Kind::check_failed));

thread_local std::string latest_error;

template <class Work>
int status_of(Work work) try {
  with_public_errors(work);
  return FARSIM_OK;
} catch (const Error& error) {
  latest_error = error.what();
  return 1 + static_cast<int>(error.kind());
}

template <class T>
T* given(T* pointer, const char* name) {
  if (pointer == nullptr) throw InputError(std::string(name) + " is NULL");
  return pointer;
}

/// Stores what `make` gives, or NULL if it fails.
template <class T, class Make>
int create(T** place, Make make) {
  return status_of([&] {
    *given(place, "the place for the result") = nullptr;
    *place = make();
  });
}

/// `count` elements, each of one or several of the caller's numbers.
template <class Element, class Number>
std::vector<Element> copied(const Number* numbers, std::size_t count, const char* name) {
  std::vector<Element> elements(count);
  if (count > 0) std::memcpy(elements.data(), given(numbers, name), count * sizeof(Element));
  return elements;
}

using IndexPair = std::array<std::size_t, 2>;

struct LoadedSystem : farsim_system {
  explicit LoadedSystem(const Settings& settings) : farsim_system{} {
    std::vector<std::string> lines;
    system = load_system(settings, lines);
    for (const std::string& line : lines) text += line + '\n';
    atoms = system.charges.size();
    positions = system.positions.front().data();
    charges = system.charges.data();
    cell = system.cell ? system.cell->front().data() : nullptr;
    excluded_pair_count = system.excluded_pairs.size();
    excluded_pairs = reinterpret_cast<const std::size_t*>(system.excluded_pairs.data());
    warnings = text.c_str();
  }

  MolecularSystem system;
  std::string text;
};

MolecularSystem molecular_system(const farsim_system& system) {
  return {copied<Vector>(system.positions, system.atoms, "positions"),
          copied<double>(system.charges, system.atoms, "charges"),
          system.cell ? std::optional(copied<Matrix>(system.cell, 1, "cell")[0]) : std::nullopt,
          copied<IndexPair>(system.excluded_pairs, system.excluded_pair_count, "excluded_pairs")};
}

[[noreturn]] void refuse(const char* kind, int value) {
  throw InputError("there is no " + std::string(kind) + ' ' + std::to_string(value));
}

void copy_quantity(const Evaluation& evaluation, int quantity, double* values, std::size_t count) {
  const auto copy = [&](const auto& elements) {
    const std::span bytes = std::as_bytes(std::span(elements));
    if (const std::size_t size = bytes.size() / sizeof(double); size != count)
      throw InputError("this quantity has " + std::to_string(size) + " values, not " + std::to_string(count));
    std::memcpy(values, bytes.data(), bytes.size());
  };
  const auto copy_time = [&](std::optional<double> ns) {
    if (!ns) throw InputError("only the machine takes time, and only for what it was asked");
    copy(std::array{*ns});
  };
  switch (quantity) {
    case FARSIM_ENERGY:
      return copy(std::array{evaluation.energy()});
    case FARSIM_FORCES:
      return copy(evaluation.forces());
    case FARSIM_VIRIAL:
      return copy(evaluation.virial());
    case FARSIM_POTENTIALS:
      return copy(evaluation.potentials());
    case FARSIM_FAR_ENERGY:
      return copy(std::array{evaluation.far_energy()});
    case FARSIM_FAR_FORCES:
      return copy(evaluation.far_forces());
    case FARSIM_FAR_VIRIAL:
      return copy(evaluation.far_virial());
    case FARSIM_FAR_POTENTIALS:
      return copy(evaluation.far_potentials());
    case FARSIM_TOTAL_NS:
      return copy_time(evaluation.total_ns());
    case FARSIM_VIRIAL_NS:
      return copy_time(evaluation.virial_ns());
    default:
      refuse("quantity", quantity);
  }
}

double constant_of(const Evaluator& evaluator, int constant) {
  switch (constant) {
    case FARSIM_CUTOFF:
      return evaluator.cutoff();
    case FARSIM_SELF_ENERGY:
      return evaluator.self_energy();
    case FARSIM_BACKGROUND_ENERGY:
      return evaluator.background_energy();
    default:
      refuse("constant", constant);
  }
}

}  // namespace
}  // namespace farsim

using namespace farsim;

const char* farsim_version() {
  static const std::string text = version();
  return text.c_str();
}

const char* farsim_error() { return latest_error.c_str(); }

int farsim_settings_new(farsim_settings** settings) {
  return create(settings, [] { return new farsim_settings; });
}

int farsim_settings_machine(farsim_settings* settings, const char* preset) {
  return status_of([&] { given(settings, "settings")->settings.machine(given(preset, "preset")); });
}

int farsim_settings_file(farsim_settings* settings, const char* path) {
  return status_of([&] { given(settings, "settings")->settings.file(given(path, "path")); });
}

int farsim_settings_set(farsim_settings* settings, const char* key, const char* value) {
  return status_of([&] { given(settings, "settings")->settings.set(given(key, "key"), given(value, "value")); });
}

int farsim_settings_threads(farsim_settings* settings, int count) {
  return status_of([&] { given(settings, "settings")->settings.threads(count); });
}

void farsim_settings_free(farsim_settings* settings) { delete settings; }

int farsim_system_load(const farsim_settings* settings, farsim_system** system) {
  return create(system, [&] { return new LoadedSystem(given(settings, "settings")->settings); });
}

void farsim_system_free(farsim_system* system) { delete static_cast<LoadedSystem*>(system); }

int farsim_evaluator_new(const farsim_settings* settings, const farsim_system* system, int model,
                         farsim_evaluator** evaluator) {
  return create(evaluator, [&] {
    if (model < FARSIM_REFERENCE || model > FARSIM_MACHINE) refuse("model", model);
    return new farsim_evaluator{
        {given(settings, "settings")->settings, molecular_system(*given(system, "system")), static_cast<Model>(model)},
        {}};
  });
}

int farsim_evaluator_set_cell(farsim_evaluator* evaluator, const double* cell) {
  return status_of([&] { given(evaluator, "evaluator")->evaluator.set_cell(copied<Matrix>(cell, 1, "cell")[0]); });
}

int farsim_evaluator_set_scaled_pairs(farsim_evaluator* evaluator, const size_t* pairs, const double* scales,
                                      size_t count) {
  return status_of([&] {
    std::vector<ScaledPair> list;
    for (const IndexPair& pair : copied<IndexPair>(pairs, count, "pairs"))
      list.push_back({pair[0], pair[1], given(scales, "scales")[list.size()]});
    given(evaluator, "evaluator")->evaluator.set_scaled_pairs(list);
  });
}

int farsim_evaluator_constant(const farsim_evaluator* evaluator, int constant, double* value) {
  return status_of([&] { *given(value, "value") = constant_of(given(evaluator, "evaluator")->evaluator, constant); });
}

int farsim_evaluator_kernel(const farsim_evaluator* evaluator, int kernel, const double* distances, size_t count,
                            double* energies, double* forces) {
  return status_of([&] {
    if (kernel != FARSIM_NEAR_KERNEL && kernel != FARSIM_EXCLUDED_KERNEL) refuse("kernel", kernel);
    const Evaluator& own = given(evaluator, "evaluator")->evaluator;
    for (std::size_t i = 0; i < count; ++i) {
      const double distance = given(distances, "distances")[i];
      const PairTerm term = kernel == FARSIM_NEAR_KERNEL ? own.near_kernel(distance) : own.excluded_kernel(distance);
      given(energies, "energies")[i] = term.energy;
      given(forces, "forces")[i] = term.force;
    }
  });
}

int farsim_evaluator_config(farsim_evaluator* evaluator, const char** toml) {
  return create(toml, [&] {
    if (given(evaluator, "evaluator")->config.empty()) evaluator->config = evaluator->evaluator.config();
    return evaluator->config.c_str();
  });
}

void farsim_evaluator_free(farsim_evaluator* evaluator) { delete evaluator; }

int farsim_evaluate(farsim_evaluator* evaluator, const double* positions, size_t atoms, unsigned request,
                    farsim_evaluation** evaluation) {
  return create(evaluation, [&] {
    Evaluator& own = given(evaluator, "evaluator")->evaluator;
    return new farsim_evaluation{own.evaluate(given(positions, "positions"), atoms, static_cast<Request>(request)), {}};
  });
}

int farsim_evaluation_get(const farsim_evaluation* evaluation, int quantity, double* values, size_t count) {
  return status_of(
      [&] { copy_quantity(given(evaluation, "evaluation")->evaluation, quantity, given(values, "values"), count); });
}

int farsim_evaluation_json(farsim_evaluation* evaluation, const char** json) {
  return create(json, [&] {
    if (given(evaluation, "evaluation")->json.empty()) evaluation->json = evaluation->evaluation.json();
    return evaluation->json.c_str();
  });
}

void farsim_evaluation_free(farsim_evaluation* evaluation) { delete evaluation; }
