// The list of methods.
#pragma once

#include "methods/method.hpp"

namespace farsim {

/// Every method, in the order in which messages and comparisons list them.
const std::vector<const Method*>& all_methods();
const Method& method_of(const MethodConfig& method);

/// Declares method.name, the keys that methods share, and each method's own keys.
void declare_method_keys(KeyList& keys);

/// A method with one of the solvers by which the machine runs it.
struct MachineMethod {
  /// The u-series, which is first in the list, goes by its solver's name. Other methods go by their own.
  std::string label;
  const Method* method;
  Solver solver;
};
std::vector<MachineMethod> machine_methods();
/// For messages: "convolution or fft".
std::string solvers_text(const std::vector<Solver>& solvers);
/// For messages: "useries (convolution, multilevel or fft), kgse, ...".
std::string machine_methods_text();

}  // namespace farsim
