#pragma once

#include <farsim/farsim.hpp>

#include "evaluation/result.hpp"

namespace farsim {

/// One of the models of the far part, with all that does not depend on the positions built once.
class FarModel {
 public:
  explicit FarModel(Config resolved) : config_(std::move(resolved)) {}
  virtual ~FarModel() = default;

  /// As resolved.
  const Config& config() const { return config_; }

  /// Fills in the parts of `result` that the model knows of: its bits, its time, and their verdict.
  virtual EnergyAndForces evaluate(const System& system, const ReferenceOptions& options, Result& result) = 0;

 protected:
  Config config_;
};

std::unique_ptr<FarModel> make_far_model(Model model, const Config& config, const System& system);

}  // namespace farsim
