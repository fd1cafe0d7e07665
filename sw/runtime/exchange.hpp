#pragma once

#include <functional>
#include <span>

#include "runtime/program_builder.hpp"
#include "runtime/routing.hpp"

namespace farsim {

/// One of the functions of routing.hpp.
using RoutingRule =
    std::function<Routing(const Torus&, const Int3& period, const Distribution& from, const Distribution& to)>;

inline RoutingRule along(const Axes& axes) { return std::bind_front(route_along, axes); }

/// One round of messages into a buffer. If the buffer has several counters, they count by hops.
struct Exchange {
  /// A buffer to send, and the work that fills it in each node.
  struct Source {
    BufferId buffer;
    std::function<Operation(NodeId)> operation;
  };

  Stage stage;
  RoutingRule rule;
  CountedBuffer to;
  WriteMode mode = WriteMode::overwrite;

  /// Each node that holds part of `from` waits for it, and sends it.
  void add(ProgramBuilder& builder, const CountedBuffer& from) const;
  /// Adds the stage `work`, with a task for each source in each node that holds part of it. A task's messages leave
  /// when it ends, while the next one computes.
  void add_after(ProgramBuilder& builder, Stage work, std::span<const Source> sources, CounterRange waits) const;
};

}  // namespace farsim
