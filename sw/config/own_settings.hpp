#pragma once

#include <any>
#include <map>
#include <typeindex>

namespace farsim {

/// The settings that methods or units declare in their own folders: one plain struct for each, found by its type.
class OwnSettings {
 public:
  template <class T>
  T& of() {
    Entry& entry = entries_[typeid(T)];
    if (!entry.value.has_value())
      entry = {T{}, [](const std::any& a, const std::any& b) { return as<T>(a) == as<T>(b); }};
    return std::any_cast<T&>(entry.value);
  }

  /// Throws std::out_of_range unless the config began as default_config().
  template <class T>
  const T& of() const {
    return as<T>(entries_.at(typeid(T)).value);
  }

  bool operator==(const OwnSettings&) const = default;

 private:
  template <class T>
  static const T& as(const std::any& value) {
    return std::any_cast<const T&>(value);
  }

  struct Entry {
    std::any value;
    bool (*equal)(const std::any&, const std::any&) = nullptr;

    bool operator==(const Entry& other) const { return equal(value, other.value); }
  };

  std::map<std::type_index, Entry> entries_;
};

}  // namespace farsim
