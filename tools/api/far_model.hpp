#pragma once

#include <farsim/farsim.hpp>

#include "evaluation/result.hpp"

namespace farsim {

/// One of the models of the far part, with all that does not depend on the positions built once.
class FarModel {
 public:
  virtual ~FarModel() = default;
  /// Fills in the parts of `result` that the model knows of: its bits, its time, and their verdict.
  virtual EnergyAndForces evaluate(const System& system, const ReferenceOptions& options, Result& result) = 0;
};

/// Resolves the config on the way.
std::unique_ptr<FarModel> make_far_model(Model model, Config& config, const System& system);

}  // namespace farsim
