#pragma once

#include <farsim/farsim.hpp>

#include "evaluation/result.hpp"
#include "fixed/atom.hpp"

namespace farsim {

/// A Share in the public types. What was not requested is empty.
struct PublicShare {
  double energy = 0;
  std::vector<Vector> forces;
  std::optional<Matrix> virial;
  std::optional<std::vector<double>> potentials;
};

struct v1::Evaluation::State {
  PublicShare far;
  std::optional<PublicShare> whole;
  std::optional<Time> virial_time;
  std::vector<AtomResult> words;  ///< If there are any, the result still lacks their digest.
  /// Unless the errors were measured, its Accuracy has only energies, and NaN for the exact one. It holds no forces.
  Result result;

  template <class Get>
  auto of_machine(Get get) const {
    return result.machine ? std::optional(get(*result.machine)) : std::nullopt;
  }
};

}  // namespace farsim
