#include "cosim/pair_driver.hpp"

#include <map>

#include "core/errors.hpp"
#include "cosim/channel.hpp"
#include "units/pair/pipeline_parts.hpp"

namespace farsim {
namespace {

void load_pair_table(Circuit& circuit, const PairKernel& kernel) {
  const Port load = circuit.port("load_i");
  const Port piece = circuit.port("load_piece_i");
  const Port coefficients = circuit.port("load_coefficients_i");
  const Port shifts = circuit.port("load_shifts_i");
  load.set(1);
  for (std::size_t index = 0; index < kernel.pieces.size(); ++index) {
    piece.set(index);
    for (int which = 0; which < 2; ++which) {
      const PairCubic& cubic = which == 0 ? kernel.pieces[index].force : kernel.pieces[index].energy;
      for (int power = 0; power < 4; ++power)
        coefficients.item(4 * which + power, kernel.pair_bits).set(cubic.coefficients[power]);
      shifts.item(which, kPairShiftBits).set(cubic.shift);
    }
    // This is no progress, or most trials that are broken off would end here.
    circuit.step();
  }
  load.set(0);
}

/// Images that the pipeline keeps together, and the corners of a box around them.
using StoredAtoms = Subbox;

/// One task on the pipeline's ports.
class PairTask {
 public:
  PairTask(Circuit& circuit, NodeMemory& memory, const PairConfig& config)
      : circuit_(circuit),
        memory_(memory),
        frame_(*memory.whole->atoms->frame),
        kernel_(*frame_.kernel),
        images_(memory, config),
        slots_(pair_slots(config.match_units)) {}

  /// As many images from `first` on as have a slot. Positions wrap, so they may span only four cutoffs.
  StoredAtoms fitting(std::uint32_t first, std::uint32_t end) const {
    StoredAtoms atoms{first, first, images_.position_of(first), images_.position_of(first)};
    for (; atoms.end < std::min(end, first + slots_); ++atoms.end) {
      StoredAtoms wider = atoms;
      for (int axis : kAxes) {
        wider.low[axis] = std::min(wider.low[axis], images_.position_of(atoms.end)[axis]);
        wider.high[axis] = std::max(wider.high[axis], images_.position_of(atoms.end)[axis]);
        if (wider.high[axis] - wider.low[axis] > 4 * kernel_.cutoff()) return atoms;
      }
      atoms = wider;
    }
    return atoms;
  }

  /// The parts of the sweeps that meet these atoms. One from over two cutoffs away has no pair, and might wrap.
  std::vector<PairSweep> sweeps_past(const StoredAtoms& atoms, std::span<const PairSweep> sweeps) const {
    std::vector<PairSweep> parts;
    for (const PairSweep& sweep : sweeps) {
      const Separation& at = images_.position_of(sweep.streamed);
      const bool is_near = std::ranges::all_of(kAxes, [&](int axis) {
        return std::max(atoms.low[axis] - at[axis], at[axis] - atoms.high[axis]) <= 2 * kernel_.cutoff();
      });
      if (is_near && sweep.end > atoms.first)
        parts.push_back({sweep.streamed, atoms.first, std::min(sweep.end, atoms.end)});
    }
    return parts;
  }

  /// Stores the atoms, and adds up the sums of those that they replace.
  void exchange(const StoredAtoms& atoms) {
    const Port store = circuit_.port("store_i");
    const Port place = circuit_.port("store_slot_i");
    const Port atom = circuit_.port("store_atom_i");
    const Port sum = circuit_.port("stored_sum_o");
    const std::uint32_t coming = atoms.end - atoms.first;
    const std::uint32_t leaving = stored_.end - stored_.first;
    for (std::uint32_t slot = 0; slot < std::max(coming, leaving); ++slot) {
      store.set(1);
      place.set(slot);
      if (slot < coming) set_atom(atom, atoms.first + slot);
      circuit_.step();
      store.set(0);
      if (slot < leaving) add(stored_.first + slot, force_at(sum));
    }
    stored_ = atoms;
  }

  void stream(std::span<const PairSweep> sweeps, Stalls& stalls, Cycles deaf_cycles,
              const RtlPairUnit::Listener& listener) {
    InputChannel offers(circuit_, "sweep");
    OutputChannel results(circuit_, "result");
    const Port atom = circuit_.port("sweep_atom_i");
    const Port last_slot = circuit_.port("sweep_last_slot_i");
    const Port excluded = circuit_.port("sweep_excluded_i");
    const Port result = circuit_.port("result_o");
    circuit_.port("result_ready_i").set(0);
    const Cycles listens_from = circuit_.cycle() + deaf_cycles;
    for (std::size_t sent = 0, done = 0; done < sweeps.size(); circuit_.tick()) {
      if (offers.offer(sent < sweeps.size(), stalls)) {
        set_atom(atom, sweeps[sent].streamed);
        last_slot.set(sweeps[sent].end - sweeps[sent].first - 1);
        set_exclusions(excluded, sweeps[sent]);
      }
      if (circuit_.cycle() >= listens_from) results.listen(stalls);
      circuit_.settle();
      if (results.passes()) {
        if (done == sent) throw CheckError("the pair pipeline gives a result with no sweep on its way");
        const Record force = force_at(result);
        if (listener) listener(sweeps[done], force);
        add(sweeps[done++].streamed, force);
      }
      sent += offers.taken() ? 1 : 0;
    }
  }

 private:
  std::int32_t record_of(std::uint32_t image) const { return memory_.lists->images[image].slot; }

  void set_atom(const Port& port, std::uint32_t image) const {
    const int bits = kernel_.pair_bits + 2;
    for (int axis : kAxes) port.item(axis, bits).set(images_.position_of(image)[axis]);
    port.slice(3 * bits, kernel_.charge_bits()).set(memory_.positions[record_of(image)][3]);
    port.slice(port.bits() - 1, 1).set(images_.has_van_der_waals(image, image) ? 1 : 0);
  }

  void set_exclusions(const Port& port, const PairSweep& sweep) const {
    for (std::uint32_t image = sweep.first; image < sweep.end; ++image) {
      const Separation d = images_.position_of(sweep.streamed) - images_.position_of(image);
      const bool is_excluded =
          std::ranges::all_of(d.values, [&](Word apart) { return std::abs(apart) < kernel_.cutoff(); }) &&
          frame_.exclusions.excludes(images_.atom_of(sweep.streamed), images_.atom_of(image), d);
      port.item(static_cast<int>(image - sweep.first), 1).set(is_excluded ? 1 : 0);
    }
  }

  Record force_at(const Port& port) const {
    const auto field = [&](int index) { return port.item(index, kernel_.force_bits()).get_signed(); };
    return {field(0), field(1), field(2), field(3)};
  }

  void add(std::uint32_t image, const Record& force) {
    Record& sum = memory_.forces[record_of(image)];
    for (std::size_t field = 0; field < sum.size(); ++field)
      sum[field] = wrap_word(sum[field] + force[field], kernel_.force_bits());
  }

  Circuit& circuit_;
  NodeMemory& memory_;
  const NearFrame& frame_;
  const PairKernel& kernel_;
  Matcher images_;  ///< Only for what it knows of each image.
  std::uint32_t slots_;
  StoredAtoms stored_;
};

}  // namespace

UnitCycles RtlPairUnit::execute(const Operation& operation, NodeMemory& memory) {
  if (!memory.has_data) return {};
  if (const auto& kernel = memory.whole->atoms->frame->kernel; kernel != loaded_) {
    circuit_.reset();
    load_pair_table(circuit_, *kernel);
    loaded_ = kernel;
  }
  std::map<std::uint32_t, std::vector<PairSweep>> by_subbox;
  for_each_sweep(std::get<PairOp>(operation), memory,
                 [&](const PairSweep& sweep) { by_subbox[sweep.first].push_back(sweep); });

  PairTask task(circuit_, memory, config_);
  const Cycles start = circuit_.cycle();
  Cycles sweeping = 0;
  for (const auto& [first, sweeps] : by_subbox) {
    const std::uint32_t end = std::ranges::max(sweeps, {}, &PairSweep::end).end;
    for (std::uint32_t next = first; next < end;) {
      const StoredAtoms atoms = task.fitting(next, end);
      task.exchange(atoms);
      const Cycles before = circuit_.cycle();
      task.stream(task.sweeps_past(atoms, sweeps), stalls_, deaf_cycles, listener_);
      sweeping += circuit_.cycle() - before;
      next = atoms.end;
    }
  }
  task.exchange({});
  return {sweeping, circuit_.cycle() - start};
}

}  // namespace farsim
