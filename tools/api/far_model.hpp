#pragma once

#include <farsim/farsim.hpp>

#include "evaluation/result.hpp"
#include "fixed/atom.hpp"

namespace farsim {

/// A share of the interaction. Its virial and potentials count only if they were requested.
struct Share : EnergyAndForces {
  std::vector<double> potentials{};
};

struct FarShare : Share {
  std::optional<Time> virial_time{};
  /// With step.whole, the near pairs and the excluded ones in fixed point. It has no virial.
  std::optional<EnergyAndForces> near{};
  /// From the golden model, which leaves the digest to whoever wants it: hashing would add a tenth to its time.
  std::vector<AtomResult> words{};
};

/// One of the models of the far part, with all that does not depend on the positions built once.
class FarModel {
 public:
  virtual ~FarModel() = default;

  /// As resolved.
  virtual const Config& config() const = 0;

  /// Builds anew what depends on the system's cell. If that throws, the model is as it was.
  virtual void change_cell(const System& system) = 0;

  /// Fills in the parts of `result` that the model knows of: its bits, its time, and their verdict.
  virtual FarShare evaluate(const System& system, Request request, const WorkOptions& options, Result& result) = 0;
};

std::unique_ptr<FarModel> make_far_model(Model model, const Config& config, const System& system);

}  // namespace farsim
