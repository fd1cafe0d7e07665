#include "evaluation/result.hpp"

#include <fmt/core.h>

namespace farsim {

SystemSummary facts_of(const System& system) {
  return {system.description, std::ssize(system.charges), system.power == 1 ? system.net_charge() : 0,
          std::ssize(system.excluded), system.cell};
}

void Verdict::fail(Status kind, std::string message) {
  failures.insert(kind > status ? failures.begin() : failures.end(), std::move(message));
  status = std::max(status, kind);
}

std::optional<double> Result::near_pairs_per_node() const {
  if (!accuracy) return std::nullopt;
  return static_cast<double>(accuracy->host.near_pairs) / static_cast<double>(product(config.machine.torus));
}

}  // namespace farsim
