#pragma once

#include "config/config.hpp"
#include "core/system.hpp"
#include "export/exported_test.hpp"

namespace farsim {

/// The testbenches of whole nodes, with the golden model's forces. A small machine is the test `torus`. A large one is
/// `machine`, and `torus` is then a small one of its kind. The config comes from resolve_for_machine().
std::vector<ExportedTest> torus_tests(const Config& config, const System& system);

}  // namespace farsim
