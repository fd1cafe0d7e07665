#include "methods/methods.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.hpp"
#include "methods/esp/esp.hpp"
#include "methods/ewald/ewald.hpp"
#include "methods/ffp/ffp.hpp"
#include "methods/kgse/kgse.hpp"
#include "methods/ldm/ldm.hpp"
#include "methods/msm/msm.hpp"
#include "methods/p3m/p3m.hpp"
#include "methods/pme/pme.hpp"
#include "methods/rgse/rgse.hpp"
#include "methods/rspme/rspme.hpp"
#include "methods/spme/spme.hpp"
#include "methods/useries/useries.hpp"

namespace farsim {

const std::vector<const Method*>& all_methods() {
  static const std::vector<const Method*> methods{
      &useries_method(),  //
      &ewald_method(),    //
      &pme_method(),      //
      &p3m_method(),      //
      &ffp_method(),      //
      &kgse_method(),     //
      &rgse_method(),     //
      &spme_method(),     //
      &msm_method(),      //
      &esp_method(),      //
      &rspme_method(),    //
      &ldm_method(),      //
  };
  return methods;
}

const Method& method_of(const MethodConfig& method) {
  const auto found = std::ranges::find(all_methods(), method.name, [](const Method* one) { return one->traits.name; });
  return *all_methods().at(found - all_methods().begin());
}

void declare_method_keys(KeyList& keys) {
  Parameter& name = keys.add([](Config& c) { return &c.method.name; },
                             {"method.name", "useries", {}, "", "how 1/r is split, and how its far part is summed"});
  name.type = ValueType::choice;
  for (const Method* method : all_methods()) name.choices.push_back(method->traits.name);
  declare_shared_method_keys(keys);
  for (const Method* method : all_methods()) method->declare_keys(keys);
}

std::vector<MachineMethod> machine_methods() {
  std::vector<MachineMethod> list;
  for (const Method* method : all_methods()) {
    const MethodTraits& traits = method->traits;
    for (const Solver solver : traits.machine_solvers) {
      const std::string own = traits.machine_solvers.size() == 1 ? traits.name : traits.name + "-" + name_of(solver);
      list.push_back({method == all_methods().front() ? name_of(solver) : own, method, solver});
    }
  }
  return list;
}

std::string solvers_text(const std::vector<Solver>& solvers) {
  std::vector<std::string> names;
  for (const Solver solver : solvers) names.push_back(name_of(solver));
  return listed(names, "or");
}

std::string machine_methods_text() {
  std::vector<std::string> items;
  for (const Method* method : all_methods()) {
    const std::vector<Solver>& solvers = method->traits.machine_solvers;
    if (solvers.empty()) continue;
    items.push_back(method->traits.name + (solvers.size() > 1 ? " (" + solvers_text(solvers) + ")" : ""));
  }
  return listed(items, "and");
}

}  // namespace farsim
