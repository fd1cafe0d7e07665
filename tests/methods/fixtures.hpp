#pragma once

#include <optional>
#include <string>
#include <vector>

#include "methods/far_part.hpp"

namespace farsim::test {

/// Keys under [method], without that prefix: "grid=8x8x8".
using Settings = std::vector<std::string>;

MethodConfig method_for(const System& system, const Settings& settings);

inline Splitting splitting_of(const MethodConfig& method) { return method_of(method).splitting(method); }

/// The host's part plus the far part.
EnergyAndForces evaluate(const System& system, const Settings& settings);

double rms_force(const EnergyAndForces& part);
double rms_difference(const EnergyAndForces& a, const EnergyAndForces& b);
double force_error(const EnergyAndForces& part, const EnergyAndForces& exact);

/// Small cells whose sides all differ, so that swapped axes show.
inline Cell brick() { return Cell::rectangular({13, 16, 19}); }
inline Cell skewed_cell() { return Cell::from_lengths_and_angles({14, 17, 20}, {75, 100, 65}); }

/// Three-atom molecules with water's charges on a jittered lattice, each with its three pairs excluded.
System molecules_in(const Cell& cell, const Int3& lattice, std::uint64_t seed = 1);

/// Empty, with a visible skip, if the optional systems are absent.
std::optional<System> load_real(const std::string& name, const std::string& exclusions = "bonded");

}  // namespace farsim::test
