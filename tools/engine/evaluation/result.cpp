#include "evaluation/result.hpp"

#include <fmt/core.h>

namespace farsim {

SystemFacts facts_of(const System& system) {
  return {system.description, std::ssize(system.charges), system.net_charge(), std::ssize(system.excluded),
          system.cell};
}

void Verdict::fail(Status kind, std::string message) {
  failures.insert(kind > status ? failures.begin() : failures.end(), std::move(message));
  status = std::max(status, kind);
}

void check_error_limits(const Errors& errors, const CheckConfig& limits, Verdict& verdict) {
  const auto check = [&](const char* name, std::optional<double> error, std::optional<double> limit,
                         const char* advice) {
    if (!error || !limit || *error <= *limit) return;
    verdict.fail(Status::inaccurate,
                 fmt::format("error.{0} is {1:.3g}, above its limit of {2:.3g} (check.max_{0}_error): {3}", name,
                             *error, *limit, advice));
  };
  check("arithmetic", errors.arithmetic, limits.max_arithmetic_error, "widen the words under [precision]");
  check("total", errors.total, limits.max_total_error, "`farsim tune --error` finds parameters that meet a limit");
}

std::optional<double> Result::near_pairs_per_node() const {
  if (!accuracy) return std::nullopt;
  return static_cast<double>(accuracy->host.near_pairs) / static_cast<double>(product(config.machine.torus));
}

}  // namespace farsim
