#pragma once

#include "far_model.hpp"
#include "reference/near_part.hpp"

namespace farsim {

/// All that the host adds to the far part, in double, with its table fitted once.
class HostPart {
 public:
  /// Takes a resolved method.
  HostPart(const MethodConfig& method, const System& system);

  /// If it throws, the list is as it was.
  void set_scaled_pairs(const std::vector<ScaledPair>& pairs, const System& system);

  /// Without the scaled pairs.
  HostTerms terms(const System& system, const WorkOptions& options) const;
  std::vector<double> potentials(const System& system, const WorkOptions& options) const;
  /// Adds what the scaled pairs change to a share, and to its potentials if it has them. Returns the energy added.
  double add_scaled_pairs(const System& system, Share& share) const;

  /// Throws for a direct sum, which has no splitting.
  const NearPart& near() const;

 private:
  struct Correction {
    AtomPair pair;
    double scale;  ///< Less the 1 that a pair has if it is not excluded.
  };

  MethodConfig method_;
  std::optional<NearPart> near_;
  std::vector<Correction> corrections_;
};

}  // namespace farsim
