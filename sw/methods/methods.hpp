// The list of methods.
#pragma once

#include "methods/method.hpp"

namespace farsim {

/// In the order in which messages and comparisons list them.
const std::vector<const Method*>& all_methods();
const Method& method_of(const MethodConfig& method);

/// method.name, the keys that methods share, and each one's own.
void declare_method_keys(KeyList& keys);

/// A method with one of the solvers by which the machine runs it.
struct MachineMethod {
  std::string
      label;  ///< The solver's name for the first method, which is farsim's subject, and otherwise the method's.
  const Method* method;
  Solver solver;
};
std::vector<MachineMethod> machine_methods();
/// For messages: "useries (convolution, multilevel or fft), kgse, ...".
std::string machine_methods_text();

}  // namespace farsim
