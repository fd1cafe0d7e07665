// The cycles of rtl/fft/fft_unit.sv. A lane has four multipliers, and takes one step of one item a beat.

#include <array>

#include "units/fft/timing.hpp"

namespace farsim {
namespace {

/// The kinds of work item that a lane takes. All lanes work on the same kind in one beat.
enum Item { radix2, radix3, radix5, fold, gain, mirror, kItemKinds };
constexpr std::array<int, kItemKinds> kSteps{1, 1, 2, 1, 1, 2};

/// What one pass asks for, over all of a task's lines.
struct PassWork {
  int length = 0;
  /// Radices 3 and 5 round their twiddle products before the butterflies, which takes an extra trip through the lanes.
  std::int64_t twiddles = 0;
  std::array<std::int64_t, kItemKinds> items{};

  void operator()(const IdlePass&) {}
  void operator()(const FoldPass&) { items[fold] += length / 2 + 1; }
  void operator()(const GainPass&) { items[gain] += ceil_div(length, 2); }
  void operator()(const MirrorPass&) { items[mirror] += length; }
  void operator()(const ButterflyPass& pass) {
    const int butterflies = length / pass.radix;
    items[pass.radix == 2 ? radix2 : pass.radix == 3 ? radix3 : radix5] += butterflies * (pass.radix / 2);
    if (pass.radix > 2 && pass.span > 1) twiddles += butterflies * (pass.radix - 1);
  }
};

}  // namespace

UnitCycles transform_cycles(const FftConfig& unit, const TransformKernel& kernel, const Box& words) {
  const std::int64_t lanes = unit.lanes();
  const int cycles_a_beat = unit.cycles_a_beat();
  Cycles beats = 0;
  // A trip through the lanes needs whole lines of the trip before it, so the pipeline drains between them.
  const auto add_trip = [&](Cycles issued) { beats += issued > 0 ? issued - 1 + unit.depth : 0; };
  const Box lines = kernel.lines_in(words);
  for (std::size_t pass = 0; pass < kernel.pass_lists.front().size(); ++pass) {
    PassWork work{kernel.length};
    for_each_point(lines, [&](const Int3& line) { std::visit(work, kernel.passes_of(line)[pass]); });
    Cycles issued = 0;
    for (int kind = 0; kind < kItemKinds; ++kind) {
      if (work.items[kind] > 0) issued += kSteps[kind] * ceil_div(work.items[kind], lanes);
    }
    add_trip(ceil_div(work.twiddles, lanes));
    add_trip(issued);
  }
  if (beats == 0) return {};
  return {(beats + 1 - unit.depth) * cycles_a_beat, beats * cycles_a_beat};
}

}  // namespace farsim
