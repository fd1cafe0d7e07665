#pragma once

#include <map>
#include <string>

#include "config/config.hpp"
#include "units/inventory.hpp"

namespace farsim {

class BlockKind;

/// All that a block's area depends on.
struct BlockShape {
  const BlockKind* kind = nullptr;
  std::map<std::string, std::int64_t> parameters;  ///< Under their names in the RTL.
  int extra_stages = 0;                            ///< Pipeline stages past the least, if no parameter has them.

  double operator()(const char* parameter) const { return static_cast<double>(parameters.at(parameter)); }
};

/// A piece of a node that has a price: a unit, or a part of the network's interface.
class BlockKind {
 public:
  BlockKind(std::string name, std::string top_module) : name(std::move(name)), top_module(std::move(top_module)) {}
  virtual ~BlockKind() = default;

  const std::string name;
  const std::string top_module;  ///< Its module in rtl/, or empty if it has no RTL.

  /// Accepts any valid config, even one with more lanes than the RTL can be built with.
  virtual BlockShape shape(const Config& config) const = 0;
  virtual Inventory inventory(const BlockShape& shape) const = 0;
};

}  // namespace farsim
