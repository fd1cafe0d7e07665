#pragma once

// How the *_keys.cpp files declare a key: its type, and how to read and write it, follow from the member that holds it.

#include <span>
#include <type_traits>

#include "config/parameter.hpp"

namespace farsim {

struct KeySpec {
  const char* key;
  const char* default_text;
  Range range;
  const char* unit;
  const char* meaning;
};

/// Finds a key's member in a Config.
template <class T>
using Member = T* (*)(Config&);

class KeyList {
 public:
  /// Declares a number, a list or text. The member's type must be one that declare.cpp instantiates.
  template <class Find>
  Parameter& add(Find find, const KeySpec& spec) {
    return add_member(+find, spec);
  }

  /// Declares an enum, or an optional enum. `names` are in the order of the enum.
  template <class Find>
  void add_choice(Find find, const KeySpec& spec, std::span<const char* const> names) {
    const std::vector<std::string> choices(names.begin(), names.end());
    using T = std::remove_pointer_t<decltype(find(std::declval<Config&>()))>;
    if constexpr (std::is_enum_v<T>) {
      add_indexed(
          spec, choices, false, [find](Config& c) { return static_cast<int>(*find(c)); },
          [find](Config& c, int index) { *find(c) = static_cast<T>(index); });
    } else {
      add_indexed(
          spec, choices, true, [find](Config& c) { return *find(c) ? static_cast<int>(**find(c)) : -1; },
          [find](Config& c, int index) { *find(c) = index < 0 ? T{} : static_cast<typename T::value_type>(index); });
    }
  }

  std::vector<Parameter> parameters;

 private:
  template <class T>
  Parameter& add_member(Member<T> member, const KeySpec& spec);
  Parameter& append(const KeySpec& spec);
  void add_indexed(const KeySpec& spec, std::vector<std::string> choices, bool optional,
                   const std::function<int(Config&)>& get, const std::function<void(Config&, int)>& set);
};

void declare_system_keys(KeyList& keys);
/// Declares the keys that several methods read.
void declare_shared_method_keys(KeyList& keys);
void declare_step_keys(KeyList& keys);
void declare_precision_keys(KeyList& keys);
void declare_machine_keys(KeyList& keys);
void declare_link_keys(KeyList& keys);
void declare_tune_keys(KeyList& keys);
void declare_sweep_keys(KeyList& keys);
void declare_solvent_keys(KeyList& keys);

}  // namespace farsim
