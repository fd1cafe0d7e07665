#include "runtime/exchange.hpp"

namespace farsim {
namespace {

void add_tasks(ProgramBuilder& builder, const Exchange& exchange, const Exchange::Source& source, CounterRange waits,
               bool in_next_stage) {
  const CountedBuffer& to = exchange.to;
  const Distribution from = builder.boxes(source.buffer);
  const Routing routing =
      exchange.rule(builder.torus(), builder.buffer(to.buffer).size, from, builder.boxes(to.buffer));
  const Message common{{}, {}, source.buffer, to.buffer, to.ready.first, exchange.mode, to.ready.count > 1};
  for (NodeId node = 0; node < std::ssize(from); ++node) {
    if (from[node].empty()) continue;
    builder.add_task(node, source.operation(node), waits);
    for (const Piece& piece : routing[node]) {
      Message& message = builder.add_message(common, in_next_stage);
      message.part = piece.part;
      message.route = piece.route;
    }
  }
}

}  // namespace

void Exchange::add(ProgramBuilder& builder, const CountedBuffer& from) const {
  builder.begin_stage(stage);
  add_tasks(builder, *this, {from.buffer, [](NodeId) { return ForwardOp{}; }}, from.ready, false);
}

void Exchange::add_after(ProgramBuilder& builder, Stage work, std::span<const Source> sources,
                         CounterRange waits) const {
  builder.begin_stage(std::move(work));
  for (const Source& source : sources) add_tasks(builder, *this, source, waits, true);
  builder.begin_stage(stage);
}

}  // namespace farsim
