#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "core/errors.hpp"
#include "os/files.hpp"
#include "settings/keys.hpp"
#include "settings/toml_input.hpp"
#include "sweep/range.hpp"
#include "sweep/space.hpp"

namespace farsim {
namespace {

struct Entry {
  std::string key;
  const toml::node* node;
};

/// toml++ sorts a table by name.
void sort_as_written(std::vector<Entry>& entries) {
  std::stable_sort(entries.begin(), entries.end(),
                   [](const Entry& a, const Entry& b) { return a.node->source().begin < b.node->source().begin; });
}

bool is_range(const std::string& key, const toml::table& table) {
  return table.contains("from") || table.contains("to") ||
         std::any_of(parameters().begin(), parameters().end(),
                     [&](const Parameter& known) { return known.key == key; });
}

/// A dotted key without quotes arrives as nested tables.
void collect_axes(const std::string& prefix, const toml::table& table, std::vector<Entry>& entries) {
  for (const auto& [name, node] : table) {
    const std::string key = prefix + std::string(name.str());
    if (node.is_table() && !is_range(key, *node.as_table())) {
      collect_axes(key + ".", *node.as_table(), entries);
    } else {
      entries.push_back({key, &node});
    }
  }
}

AxisRange range_of(const toml::table& table) {
  AxisRange range;
  const std::map<std::string_view, std::optional<double>*> numbers{{"from", &range.from},
                                                                   {"to", &range.to},
                                                                   {"step", &range.step},
                                                                   {"factor", &range.factor},
                                                                   {"count", &range.count}};
  for (const auto& [name, node] : table) {
    if (name == "spacing") {
      const std::string spacing = node.value_or("");
      if (spacing != "linear" && spacing != "geometric") throw InputError(R"(spacing must be "linear" or "geometric")");
      range.geometric = spacing == "geometric";
    } else if (!numbers.contains(name.str())) {
      throw InputError(
          fmt::format("a range has no {}; it takes from, to, step, factor, count and spacing", name.str()));
    } else {
      const std::optional<double> number = node.value<double>();
      if (!number || !std::isfinite(*number)) throw InputError(fmt::format("{} must be a number", name.str()));
      *numbers.at(name.str()) = number;
    }
  }
  return range;
}

std::vector<Value> values_of_range(const Parameter& parameter, const toml::table& table) {
  const bool whole = parameter.type == ValueType::integer || parameter.type == ValueType::integer_list;
  const bool cubic = std::count(parameter.lengths.begin(), parameter.lengths.end(), 3) > 0;
  std::vector<double> numbers;
  try {
    numbers = range_values(range_of(table), whole);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", parameter.key, error.what()));
  }
  std::vector<Value> values;
  for (const double number : numbers)
    values.push_back(checked_value(parameter, cubic ? Value{std::vector(3, number)} : Value{number}));
  return values;
}

std::vector<Value> values_of_axis(const std::string& key, const toml::node& node) {
  if (key == "machine") throw InputError(fmt::format("the axis of presets is called {}", kPresetAxis));
  const Parameter* parameter = is_config_axis(key) ? &find_parameter(key) : nullptr;
  if (parameter && node.is_table()) return values_of_range(*parameter, *node.as_table());
  if (!node.is_array() || node.as_array()->empty()) {
    throw InputError(fmt::format(
        "the axis {} must be a list of one value or more, or a range such as {{ from = 1, to = 8, factor = 2 }}", key));
  }
  std::vector<Value> values;
  for (const toml::node& item : *node.as_array()) {
    if (!parameter && !item.is_string()) throw InputError(fmt::format("the axis {} must be a list of strings", key));
    values.push_back(parameter ? checked_value(*parameter, value_of(item, key)) : value_of(item, key));
  }
  return values;
}

class SpaceReader {
 public:
  SpaceReader(const std::string& file, Space& space) : file_(file), space_(space) {}

  void read() {
    const toml::table document = parse_toml(read_config_file(file_), file_);
    const toml::table* sweep = document["sweep"].as_table();
    if (sweep == nullptr) return;
    std::vector<Entry> dimensions;  // An entry with no key is a table of axes that move together.
    for (const auto& [name, node] : *sweep) {
      if (!is_ours("sweep." + std::string(name.str()), node)) continue;
      if (name == "axes") {
        collect_axes("", *node.as_table(), dimensions);
      } else if (name == "sample") {
        read_sample(*node.as_table());
      } else if (node.is_table()) {
        dimensions.push_back({"", &node});
      } else {
        for (const toml::node& group : *node.as_array()) dimensions.push_back({"", &group});
      }
    }
    sort_as_written(dimensions);
    for (const Entry& entry : dimensions) {
      space_.dimensions.emplace_back();
      entry.key.empty() && entry.node->is_table() ? add_group(*entry.node->as_table()) : add_axis(entry);
    }
  }

 private:
  [[noreturn]] void refuse(const toml::node& node, std::string_view cause) const {
    throw InputError(fmt::format("{}:{}: {}", file_, node.source().begin.line, cause));
  }

  bool is_ours(const std::string& key, const toml::node& node) const try {
    return describes_points(key, node);
  } catch (const InputError& error) {
    refuse(node, error.what());
  }

  void read_sample(const toml::table& table) {
    Sample sample;
    for (const auto& [name, node] : table) {
      const std::int64_t number = node.is_number() ? node.value<std::int64_t>().value_or(-1) : -1;
      if (name == "count") {
        if (number < 1 || number > static_cast<std::int64_t>(kMaxSweepPoints))
          refuse(node, fmt::format("sweep.sample.count must be an integer from 1 to {}", kMaxSweepPoints));
        sample.count = number;
      } else if (name == "seed") {
        if (number < 0) refuse(node, "sweep.sample.seed must be an integer of at least 0");
        sample.seed = number;
      } else {
        refuse(node, fmt::format("unknown key sweep.sample.{}; the keys are count and seed", name.str()));
      }
    }
    if (sample.count == 0) refuse(table, "[sweep.sample] needs a count");
    space_.sample = sample;
  }

  void add_group(const toml::table& table) {
    std::vector<Entry> entries;
    collect_axes("", table, entries);
    if (entries.empty()) refuse(table, "[[sweep.together]] holds no axis");
    sort_as_written(entries);
    for (const Entry& entry : entries) add_axis(entry);
  }

  /// To the last dimension.
  void add_axis(const Entry& entry) {
    const std::vector<std::string> keys = space_.keys();
    if (std::count(keys.begin(), keys.end(), entry.key) > 0) refuse(*entry.node, entry.key + " is an axis twice");
    Dimension& dimension = space_.dimensions.back();
    try {
      dimension.push_back(
          {entry.key, values_of_axis(entry.key, *entry.node), std::filesystem::absolute(file_).parent_path()});
    } catch (const InputError& error) {
      refuse(*entry.node, error.what());
    }
    const Axis &first = dimension.front(), &last = dimension.back();
    if (last.values.size() != first.values.size()) {
      refuse(*entry.node,
             fmt::format("{} has {} values and {} has {}, but axes that move together need the same number", last.key,
                         last.values.size(), first.key, first.values.size()));
    }
  }

  const std::string& file_;
  Space& space_;
};

}  // namespace

Space read_space(const std::vector<std::string>& files) {
  Space space;
  for (const std::string& file : files) {
    refuse_pipe(file, "a sweep reads its files more than once");
    const std::size_t before = space.dimensions.size();
    SpaceReader(file, space).read();
    if (space.title.empty() || space.dimensions.size() > before) space.title = std::filesystem::path(file).stem();
  }
  return space;
}

}  // namespace farsim
