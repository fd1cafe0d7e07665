#include "evaluation/layout_search.hpp"

#include <algorithm>

#include "evaluation/time_estimate.hpp"
#include "runtime/layouts.hpp"
#include "runtime/placement.hpp"
#include "runtime/schedule.hpp"
#include "units/units.hpp"

namespace farsim {
namespace {

constexpr std::size_t kVaried = 3;
constexpr std::size_t kTimed = 3;
/// Options seldom make up for more than this ratio between two layouts.
constexpr double kWorthVarying = 1.25;
/// The estimate may rank two layouts wrongly that are closer than this.
constexpr double kWorthTiming = 1.1;
/// An option must gain this much to be kept.
constexpr double kLeastGain = 0.997;
constexpr int kMostTasks = 8;

struct Ranked {
  LayoutConfig layout;
  Time estimate = Time::max();
  std::int64_t memory_bits = 0;
};

Time scaled(Time time, double ratio) { return time == Time::max() ? time : from_ns(ratio * to_ns(time)); }

/// Keeps at most `most`, the best first, and none that is `ratio` behind the best.
void keep_best(std::vector<Ranked>& all, std::size_t most, double ratio) {
  std::ranges::stable_sort(all, {}, &Ranked::estimate);
  const Time limit = scaled(all.front().estimate, ratio);
  all.resize(std::min(most, all.size()));
  std::erase_if(all, [&](const Ranked& one) { return one.estimate > limit; });
}

class LayoutRanker {
 public:
  LayoutRanker(const MachineConfig& machine, const Plan& plan, std::span<const Atom> atoms)
      : machine_(machine), plan_(plan), torus_(machine.torus) {
    if (plan.has_atoms()) atoms_ = Placement(plan, torus_, atoms).atoms_by_node();
  }

  /// A layout that does not fit the memory, or is slower than `limit`, gets the longest time.
  Ranked rank(const LayoutConfig& layout, Time limit) const {
    const Schedule schedule = compile(plan_, torus_, layout);
    Ranked ranked{layout, estimate_time(*schedule.program, machine_, atoms_, limit)};
    if (ranked.estimate == Time::max() && limit < Time::max()) return ranked;
    for (NodeId node = 0; node < torus_.nodes(); ++node) {
      const std::size_t atoms = atoms_.empty() ? 0 : atoms_[node].size() / plan_.meshes.size();
      ranked.memory_bits = std::max(ranked.memory_bits, node_memory_bits(*schedule.program, node, atoms));
    }
    if (ranked.memory_bits > std::int64_t{8 * 1024} * machine_.memory_kib) ranked.estimate = Time::max();
    return ranked;
  }

  Ranked with_best_options(Ranked best) const {
    const auto gains = [&](auto option, auto value) {
      LayoutConfig other = best.layout;
      other.*option = value;
      const Time to_beat = scaled(best.estimate, kLeastGain);
      const Ranked ranked = rank(other, to_beat);
      if (ranked.estimate < to_beat) best = ranked;
      return ranked.estimate < to_beat;
    };
    for (const auto halo : {&LayoutConfig::halo_copy, &LayoutConfig::halo_sum}) {
      if (!plan_.has_atoms() || best.layout.*halo) continue;
      for (const Halo way : {Halo::folded, Halo::axes}) gains(halo, way);
    }
    for (const auto count : {&LayoutConfig::line_tasks, &LayoutConfig::spread_tasks}) {
      if (!plan_.has_atoms() || best.layout.*count) continue;
      for (int tasks = 2; tasks <= kMostTasks && gains(count, tasks);) tasks *= 2;
    }
    return best;
  }

 private:
  const MachineConfig& machine_;
  const Plan& plan_;
  Torus torus_;
  std::vector<std::vector<Atom>> atoms_;
};

}  // namespace

std::vector<LayoutConfig> promising_layouts(const MachineConfig& machine, const Plan& plan, const LayoutConfig& wanted,
                                            std::span<const Atom> atoms) {
  if (wanted.kind != Layout::automatic) return {wanted};
  const LayoutRanker ranker(machine, plan, atoms);
  std::vector<Ranked> plain;
  Time least = Time::max();
  for (const LayoutConfig& layout : automatic_layouts(plan, machine, wanted)) {
    plain.push_back(ranker.rank(layout, scaled(least, kWorthVarying)));
    least = std::min(least, plain.back().estimate);
  }
  // None can run. The smallest one's refusal says what the machine lacks.
  if (least == Time::max()) return {std::ranges::min(plain, {}, &Ranked::memory_bits).layout};

  keep_best(plain, kVaried, kWorthVarying);
  std::vector<Ranked> finalists;
  finalists.reserve(plain.size() + 1);
  for (const Ranked& one : plain) finalists.push_back(ranker.with_best_options(one));
  if (finalists.front().layout != plain.front().layout) finalists.push_back(plain.front());
  keep_best(finalists, kTimed, kWorthTiming);
  std::vector<LayoutConfig> layouts(finalists.size());
  std::ranges::transform(finalists, layouts.begin(), &Ranked::layout);
  return layouts;
}

}  // namespace farsim
