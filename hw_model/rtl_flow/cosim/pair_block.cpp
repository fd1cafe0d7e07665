// The pair pipeline. A vector is one pair within the cutoff.

#include <fmt/core.h>

#include "cosim/block.hpp"
#include "cosim/pair_case.hpp"
#include "cosim/pair_driver.hpp"
#include "units/pair/pipeline_parts.hpp"

namespace farsim {
namespace {

using Members = std::vector<PairCase::Member>;

const PairConfig& pair_config(const Testbench& bench) { return bench.config.machine.units.of<PairConfig>(); }

Members members_near(PairCase& node, int count, const Separation& centre, Word reach) {
  Members members(count);
  for (PairCase::Member& member : members) member = node.near(centre, reach);
  return members;
}

void add_tile(PairCase& node, const Members& stored, const Members& streamed) {
  node.tiles.push_back({node.add_subbox(stored), node.add_subbox(streamed)});
}

std::string field_name(std::size_t field) { return field < 3 ? std::string("force ") + kAxisNames[field] : "energy"; }

/// Compares a sweep's result before it is lost in a sum. It tries every candidate in full, with no match unit.
void expect_sweep(Testbench& bench, const NodeMemory& memory, const Matcher& images, const PairSweep& sweep,
                  const Record& rtl) {
  const NearFrame& frame = *memory.whole->atoms->frame;
  const PairKernel& kernel = *frame.kernel;
  const auto charge_of = [&](std::uint32_t image) { return memory.positions[memory.lists->images[image].slot][3]; };
  const Separation& at = images.position_of(sweep.streamed);
  std::array<Wide, 4> golden{};
  for (std::uint32_t stored = sweep.first; stored < sweep.end; ++stored) {
    const Separation d = at - images.position_of(stored);
    if (std::ranges::any_of(d.values, [&](Word apart) { return std::abs(apart) >= kernel.cutoff(); }) ||
        squared_length(d) >= kernel.cutoff() * kernel.cutoff())
      continue;
    const bool is_excluded = frame.exclusions.excludes(images.atom_of(sweep.streamed), images.atom_of(stored), d);
    const auto force = pair_force(kernel, d, charge_of(sweep.streamed), charge_of(stored), is_excluded);
    for (std::size_t field = 0; field < force.size(); ++field) golden[field] += force[field];
    bench.count_vectors(1);
  }
  for (std::size_t field = 0; field < golden.size(); ++field) {
    bench.expect(rtl[field], wrap_word(golden[field], kernel.force_bits()), [&] {
      return fmt::format("{} in cycle {}: streamed atom {} (charge {}, at {}, {}, {}) against stored atoms {} to {}",
                         field_name(field), bench.circuit.cycle(), sweep.streamed, charge_of(sweep.streamed), at[0],
                         at[1], at[2], sweep.first, sweep.end - 1);
    });
  }
}

/// Returns the cycles of the sweeps, which for one stored subbox are all that the model counts.
CyclePair check_pairs(Testbench& bench, const Operation& operation, const NodeMemory& memory, Cycles deaf_cycles = 0) {
  const Matcher images(memory, pair_config(bench));
  RtlPairUnit unit(bench.circuit, pair_config(bench), bench.stalls.fork(),
                   [&](const PairSweep& sweep, const Record& rtl) { expect_sweep(bench, memory, images, sweep, rtl); });
  unit.deaf_cycles = deaf_cycles;
  NodeMemory of_rtl = memory;
  NodeMemory of_model = memory;
  const CyclePair cycles{unit.execute(operation, of_rtl).busy,
                         pair_unit().make_model(bench.config.machine)->execute(operation, of_model).latency};
  for (std::size_t atom = 0; atom < memory.forces.size(); ++atom) {
    for (std::size_t field = 0; field < 4; ++field) {
      bench.expect(of_rtl.forces[atom][field], of_model.forces[atom][field], [&] {
        return fmt::format("{} of atom {}, summed up to cycle {}", field_name(field), atom, bench.circuit.cycle());
      });
    }
  }
  return cycles;
}

CyclePair check_pairs(Testbench& bench, PairCase& node) { return check_pairs(bench, PairOp{}, node.memory()); }

/// One pair to a sweep: on either side of the cutoff, of each octave's start, and of what a match unit passes.
void check_distances(Testbench& bench) {
  PairCase node(bench);
  const Word cutoff = node.kernel->cutoff();
  const Word step = cutoff >> (PairKernel::kMatchBits - 1);
  std::vector<Word> lengths{0, cutoff + step - 1, cutoff + step};
  for (Word length = cutoff; length > 0; length /= 2) lengths.insert(lengths.end(), {length - 1, length, length + 1});
  // A stored atom at either end of its coarse step, and next to where positions wrap.
  for (const Word place : {Word{0}, Word{-1}}) {
    const Separation centre{place, place, place};
    Members streamed;
    for (const Word length : lengths) {
      for (int axis : kAxes) {
        for (const Word sign : {-1, 1}) streamed.emplace_back(node.near(centre, 0)).at[axis] += sign * length;
      }
      streamed.push_back(node.near(centre + Separation{length / 2, -length / 2, 0}, 0));
    }
    add_tile(node, members_near(node, 1, centre, 0), streamed);
  }
  check_pairs(bench, node);
}

/// Every shift, on factors with few bits, whose products are ties or miss them by one bit; then on the largest factors.
void check_roundings(Testbench& bench, bool is_largest) {
  PairCase node(bench);
  Random& random = bench.random;
  const int bits = node.kernel->pair_bits;
  const auto sign = [&] { return Word{2} * random.between(0, 1) - 1; };
  const auto sparse = [&](int width) {
    return sign() * ((Word{1} << random.between(0, width - 2)) | (Word{1} << random.between(width / 2, width - 2)));
  };
  const auto charged = [&](const Separation& at) {
    const Word largest = largest_word(node.kernel->charge_bits());
    return PairCase::Member{at, is_largest ? largest - random.between(0, 1) * (2 * largest + 1) : sparse(bits - 2)};
  };
  int count = 0;
  for (PairPiece& piece : node.kernel->pieces) {
    for (PairCubic* cubic : {&piece.force, &piece.energy}) {
      *cubic = {{}, count++ % 127 - 63};
      cubic->coefficients[is_largest ? random.between(0, 3) : 0] =
          is_largest ? sign() * largest_word(bits) : sparse(bits);
    }
  }
  node.excluded_in_16 = 8;
  Members stored(4), streamed(400);
  for (PairCase::Member& member : stored) member = charged({});
  for (PairCase::Member& member : streamed) member = charged({sparse(bits), sparse(bits), sparse(bits)});
  add_tile(node, stored, streamed);
  check_pairs(bench, node);
}

/// Sweeps of one cycle, which meet a slot's sum on its way to the memory; then subboxes that just fit, that do not,
/// and that are wider than positions can tell. All run again with results that wait until their queue is full.
void check_subboxes(Testbench& bench) {
  PairCase node(bench);
  const Word cutoff = node.kernel->cutoff();
  const int slots = pair_slots(pair_config(bench).match_units);
  for (const int stored : {1, 2, 3})
    add_tile(node, members_near(node, stored, {}, cutoff / 2), members_near(node, 200, {}, cutoff / 2));
  for (const int stored : {slots, slots + 1})
    add_tile(node, members_near(node, stored, {}, cutoff / 4), members_near(node, 3, {}, cutoff / 4));
  Members line;
  for (Word place = 0; place < 40; ++place) line.push_back(node.near({place * cutoff / 2, 0, 0}, cutoff / 4));
  add_tile(node, line, line);
  check_pairs(bench, node);
  check_pairs(bench, PairOp{}, node.memory(), 8 * Cycles{pair_config(bench).depth + kLeastPairDepth});
}

/// A row of atoms at one place, and streamed atoms that just pass its match units, or just fail. A match unit that
/// passes too many shows only in the cycles.
CyclePair cycles_at_edge_of_match(Testbench& bench) {
  constexpr int kSteps = 1 << (PairKernel::kMatchBits - 1);
  PairCase node(bench);
  Random& random = bench.random;
  node.excluded_in_16 = 0;
  Members streamed(1000, {{}, 1, true});
  for (PairCase::Member& member : streamed) {
    Int3 steps{random.between(0, kSteps), random.between(0, kSteps / 2), 0};
    while (may_match(steps[0], steps[1], steps[2] + 1)) ++steps[2];
    steps[2] += random.between(0, 1);
    const int turn = random.between(0, 2);
    for (int axis : kAxes)
      member.at[(axis + turn) % 3] = (2 * random.between(0, 1) - 1) * (node.kernel->cutoff() / kSteps) * steps[axis];
  }
  add_tile(node, Members(pair_config(bench).match_units, {{}, 1, true}), streamed);
  return check_pairs(bench, node);
}

class PairBlock : public Block {
 public:
  const BlockKind& kind() const override { return pair_unit(); }
  std::vector<std::string> few_lanes() const override {
    return {"machine.pair.match_units=3", "machine.pair.forces_per_cycle=1"};
  }

  void check_corners(Testbench& bench) const override {
    check_distances(bench);
    check_roundings(bench, false);
    check_roundings(bench, true);
    check_subboxes(bench);
  }

  /// A subbox's atoms are within the cutoff of few of the streamed ones, or of all, down to the last octave.
  void check_random(Testbench& bench) const override {
    PairCase node(bench);
    Random& random = bench.random;
    const Word cutoff = node.kernel->cutoff();
    node.excluded_in_16 = random.between(0, 10);
    for (int tile = 0; tile < 4; ++tile) {
      const Separation centre = node.near({}, 8 * cutoff).at;
      const Word reach = tile == 0 ? cutoff >> random.between(1, 9) : cutoff * random.between(2, 10) / 8;
      add_tile(node, members_near(node, random.between(1, 2 << random.between(0, 6)), centre, reach),
               members_near(node, random.between(1, 40), centre, reach));
      if (random.between(0, 3) == 0) node.tiles.push_back({node.tiles.back().stored, node.tiles.back().stored});
    }
    // A trial has at least one vector.
    add_tile(node, members_near(node, 1, {}, cutoff / 4), members_near(node, 1, {}, cutoff / 4));
    check_pairs(bench, node);
  }

  void check_recorded(Testbench& bench, const Recording& recording) const override {
    for (const RecordedTask& task : recording.tasks) {
      if (pair_unit().runs(task.operation)) check_pairs(bench, task.operation, task.memory);
    }
  }

  /// The tasks have every row full, some matches in most rows, and most rows empty.
  void check_timing(Testbench& bench) const override {
    const int depth = pair_config(bench).depth;
    const std::string rate = "restore the RTL's rate, or change Matcher::count() in hw_model/units/pair";
    const std::string latency =
        advise_on_depth("machine.pair.depth", depth, design(bench.config).parameters.at("Depth"));
    const auto single_pairs = [&](int sweeps) {
      PairCase node(bench);
      add_tile(node, Members(1), Members(sweeps));
      return check_pairs(bench, node);
    };
    const CyclePair one = single_pairs(1);
    bench.expect_latency(one, latency);
    const CyclePair before = single_pairs(3 * depth);
    const CyclePair after = single_pairs(3 * depth + 1);
    bench.expect_interval({after.rtl - before.rtl, after.model - before.model}, rate);
    const std::string& advice = one.rtl == one.model ? rate : latency;
    bench.expect_cycles(cycles_at_edge_of_match(bench), "atoms at the edge of a match", advice, 0);
    for (const Word eighths : {2, 7, 15}) {
      PairCase node(bench);
      const Word reach = node.kernel->cutoff() * eighths / 8;
      add_tile(node, members_near(node, 47, {}, reach), members_near(node, 40, {}, reach));
      node.tiles.push_back({0, 0});
      bench.expect_cycles(check_pairs(bench, node), fmt::format("87 atoms in a cube of {}/4 cutoffs", eighths), advice,
                          0);
    }
  }

  void install(const Config& config, const CircuitMaker& make_circuit, RtlParts& parts) const override {
    parts.units[&pair_unit()] = [&config, make_circuit] {
      return std::make_unique<RtlPairUnit>(make_circuit(), config.machine.units.of<PairConfig>());
    };
  }

  std::vector<Fault> faults() const override {
    return {{"a match unit loses pairs at the cutoff", "match_unit.sv", "apart - CoarseBits'(apart != '0)", "apart"},
            {"a pair just beyond the cutoff counts", "pair_force.sv", "all_fit && squared_q", "squared_q"},
            {"ties go upward", "pair_scaler.sv", ".ToEven(1'b1)", ".ToEven(1'b0)"},
            {"the last octave is shifted too far", "pair_table.sv", "leading_zeros = OctaveBits'(LastOctave - 1)",
             "leading_zeros = OctaveBits'(LastOctave)"},
            {"a sum is read while it is written", "stored_sums.sv", "write_q && slot_i == write_slot_q", "1'b0"},
            {"no cycle for a van der Waals force", "pair_matcher.sv", "ForcesPerCycle == 1 && has_both", "1'b0"},
            {"one credit too many", "pair_pipeline.sv", "!= PromiseBits'(QueuedResults)",
             "!= PromiseBits'(QueuedResults + 1)"},
            {"a sum misses its reset", "pair_pipeline.sv", "!rst_ni || ends_sweep ?", "ends_sweep ?"}};
  }
};

}  // namespace

const Block& pair_block() {
  static const PairBlock block;
  return block;
}

}  // namespace farsim
