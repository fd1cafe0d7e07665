#pragma once

#include "evaluation/accuracy.hpp"
#include "sweep/folder.hpp"

namespace farsim {

/// The reference's answers for one system, kept in a sweep's folder so that only one process computes each.
class StoredAnswers : public ReferenceCache {
 public:
  StoredAnswers(const SweepFolder& folder, Key system, std::size_t atoms)
      : folder_(folder), system_(std::move(system)), atoms_(atoms) {}

  HostTerms host(const std::string& name, const std::function<HostTerms()>& compute) override;
  std::optional<EnergyAndForces> part(const std::string& name,
                                      const std::function<std::optional<EnergyAndForces>()>& compute) override;

 private:
  const SweepFolder& folder_;
  Key system_;
  std::size_t atoms_;
};

}  // namespace farsim
