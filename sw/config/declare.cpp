#include "config/declare.hpp"

#include <algorithm>

namespace farsim {
namespace {

using Integers = std::vector<std::int64_t>;
using Reals = std::vector<double>;

/// Converts a member of type T to and from a Value.
template <class T>
struct Codec;

template <class T, class Held, ValueType Type>
struct ScalarCodec {
  static void describe(Parameter& parameter) { parameter.type = Type; }
  static Value encode(const T& member) { return Held{member}; }
  static T decode(const Value& value) { return static_cast<T>(std::get<Held>(value)); }
};

template <class T, class List, ValueType Type>
struct TripleCodec {
  static void describe(Parameter& parameter) {
    parameter.type = Type;
    parameter.lengths = {3};
  }
  static Value encode(const Triple<T>& member) { return List(member.begin(), member.end()); }
  static Triple<T> decode(const Value& value) {
    const List& list = std::get<List>(value);
    return {static_cast<T>(list[0]), static_cast<T>(list[1]), static_cast<T>(list[2])};
  }
};

// clang-format off
template <> struct Codec<bool> : ScalarCodec<bool, bool, ValueType::flag> {};
template <> struct Codec<int> : ScalarCodec<int, std::int64_t, ValueType::integer> {};
template <> struct Codec<double> : ScalarCodec<double, double, ValueType::real> {};
template <> struct Codec<std::string> : ScalarCodec<std::string, std::string, ValueType::text> {};
template <> struct Codec<Reals> : ScalarCodec<Reals, Reals, ValueType::real_list> {};
template <> struct Codec<Int3> : TripleCodec<int, Integers, ValueType::integer_list> {};
template <> struct Codec<Vec3> : TripleCodec<double, Reals, ValueType::real_list> {};
// clang-format on

template <>
struct Codec<std::vector<int>> {
  static void describe(Parameter& parameter) { parameter.type = ValueType::integer_list; }
  static Value encode(const std::vector<int>& member) { return Integers(member.begin(), member.end()); }
  static std::vector<int> decode(const Value& value) {
    std::vector<int> list;
    for (const std::int64_t item : std::get<Integers>(value)) list.push_back(static_cast<int>(item));
    return list;
  }
};

template <class T>
struct Codec<std::optional<T>> {
  static void describe(Parameter& parameter) {
    Codec<T>::describe(parameter);
    parameter.optional = true;
  }
  static Value encode(const std::optional<T>& member) { return member ? Codec<T>::encode(*member) : Value{}; }
  static std::optional<T> decode(const Value& value) {
    if (std::holds_alternative<std::monostate>(value)) return std::nullopt;
    return Codec<T>::decode(value);
  }
};

// A Member takes a mutable Config so that it serves both get and set. Get never writes through it.
Config& for_reading(const Config& config) { return const_cast<Config&>(config); }

}  // namespace

Parameter& KeyList::append(const KeySpec& spec) {
  Parameter& parameter = parameters.emplace_back();
  parameter.key = spec.key;
  parameter.default_text = spec.default_text;
  parameter.range = spec.range;
  parameter.unit = spec.unit;
  parameter.meaning = spec.meaning;
  return parameter;
}

template <class T>
Parameter& KeyList::add_member(Member<T> member, const KeySpec& spec) {
  Parameter& parameter = append(spec);
  Codec<T>::describe(parameter);
  parameter.get = [member](const Config& config) { return Codec<T>::encode(*member(for_reading(config))); };
  parameter.set = [member](Config& config, const Value& value) { *member(config) = Codec<T>::decode(value); };
  return parameter;
}

void KeyList::add_indexed(const KeySpec& spec, std::vector<std::string> choices, bool optional,
                          const std::function<int(Config&)>& get, const std::function<void(Config&, int)>& set) {
  Parameter& parameter = append(spec);
  parameter.type = ValueType::choice;
  parameter.optional = optional;
  parameter.get = [choices, get](const Config& config) {
    const int index = get(for_reading(config));
    return index < 0 ? Value{} : Value{choices[index]};
  };
  parameter.set = [choices, set](Config& config, const Value& value) {
    const auto* name = std::get_if<std::string>(&value);
    set(config, name ? static_cast<int>(std::find(choices.begin(), choices.end(), *name) - choices.begin()) : -1);
  };
  parameter.choices = std::move(choices);
}

template Parameter& KeyList::add_member(Member<bool>, const KeySpec&);
template Parameter& KeyList::add_member(Member<int>, const KeySpec&);
template Parameter& KeyList::add_member(Member<double>, const KeySpec&);
template Parameter& KeyList::add_member(Member<std::string>, const KeySpec&);
template Parameter& KeyList::add_member(Member<Int3>, const KeySpec&);
template Parameter& KeyList::add_member(Member<Vec3>, const KeySpec&);
template Parameter& KeyList::add_member(Member<std::vector<int>>, const KeySpec&);
template Parameter& KeyList::add_member(Member<std::optional<int>>, const KeySpec&);
template Parameter& KeyList::add_member(Member<std::optional<double>>, const KeySpec&);
template Parameter& KeyList::add_member(Member<std::optional<Int3>>, const KeySpec&);
template Parameter& KeyList::add_member(Member<std::optional<Reals>>, const KeySpec&);
template Parameter& KeyList::add_member(Member<std::optional<std::string>>, const KeySpec&);

}  // namespace farsim
