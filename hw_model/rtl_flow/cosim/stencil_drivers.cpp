#include "cosim/stencil_drivers.hpp"

#include <fmt/core.h>

#include "core/errors.hpp"
#include "cosim/channel.hpp"
#include "cosim/table_driver.hpp"
#include "fixed/stencil_patch.hpp"

namespace farsim {
namespace {

class AtomFeeder {
 public:
  AtomFeeder(Circuit& circuit, std::span<const Atom> atoms, const Box& cells)
      : atoms_(atoms),
        first_cell_(cells.origin),
        channel_(circuit, "atom"),
        corner_(circuit.port("atom_corner_i")),
        fractions_(circuit.port("atom_fractions_i")),
        charge_(circuit.port("atom_charge_i")) {}

  Int3 corner_of(std::size_t atom) const { return atoms_[atom].cell - first_cell_; }

  void offer(Stalls& stalls) {
    if (!channel_.offer(sent_ < atoms_.size(), stalls)) return;
    for (int axis : kAxes) {
      corner_.item(axis, corner_.bits() / 3).set(corner_of(sent_)[axis]);
      fractions_.item(axis, fractions_.bits() / 3).set(atoms_[sent_].fraction[axis]);
    }
    charge_.set(atoms_[sent_].charge);
  }
  void observe() { sent_ += channel_.taken() ? 1 : 0; }

 private:
  std::span<const Atom> atoms_;
  Int3 first_cell_;
  InputChannel channel_;
  Port corner_;
  Port fractions_;
  Port charge_;
  std::size_t sent_ = 0;
};

struct Row {
  std::size_t atom = 0;
  Int3 offset;  ///< Of its first point, within the atom's stencil.
  int points = 0;
};

/// The channel on which one engine names rows along `axis`. Each must lie in the stencil of the atom whose turn it is.
class RowChannel {
 public:
  RowChannel(Circuit& circuit, const std::string& name, const PipelineConfig& unit, int engine, int axis)
      : channel_(circuit, name, engine), unit_(unit), engine_(engine), axis_(axis) {
    const Port places = circuit.port(name + "_place_o");
    const Port counts = circuit.port(name + "_points_o");
    for (int i : kAxes) place_[i] = places.item(3 * engine + i, places.bits() / unit.engines() / 3);
    points_ = counts.item(engine, counts.bits() / unit.engines());
  }

  void listen(Stalls& stalls) { channel_.listen(stalls); }
  bool passes() { return channel_.passes(); }

  Row take(const AtomFeeder& feeder, std::size_t atoms, int support) {
    Row row{atoms_done_ * unit_.engines() + engine_, {}, static_cast<int>(points_.get())};
    if (row.atom >= atoms) throw CheckError(fmt::format("engine {} names a row after its last atom", engine_));
    bool inside = row.points >= 1 && row.points <= unit_.engine_lanes();
    for (int i : kAxes) {
      row.offset[i] = static_cast<int>(place_[i].get()) - feeder.corner_of(row.atom)[i];
      inside &= row.offset[i] >= 0 && row.offset[i] + (i == axis_ ? row.points : 1) <= support;
    }
    if (!inside) {
      throw CheckError(
          fmt::format("a row of {} points at ({}, {}, {}) does not fit the stencil of atom {}, of support {}",
                      row.points, row.offset[0], row.offset[1], row.offset[2], row.atom, support));
    }
    points_done_ += row.points;
    if (points_done_ >= support * support * support) {
      points_done_ = 0;
      ++atoms_done_;
    }
    return row;
  }

 private:
  OutputChannel channel_;
  std::array<Port, 3> place_;
  Port points_;
  PipelineConfig unit_;
  int engine_;
  int axis_;
  std::size_t atoms_done_ = 0;
  int points_done_ = 0;
};

std::vector<RowChannel> row_channels(Circuit& circuit, const std::string& name, const PipelineConfig& unit, int axis) {
  std::vector<RowChannel> channels;
  for (int engine = 0; engine < unit.engines(); ++engine) channels.emplace_back(circuit, name, unit, engine, axis);
  return channels;
}

/// The reset makes every task start with engine 0. Returns the tables' first point, which varies from task to task.
int set_up(Circuit& circuit, int support, int shift, std::size_t atoms) {
  const int first = static_cast<int>((atoms + shift) % (kMaxSupport - support + 1));
  circuit.reset();
  circuit.port("support_i").set(support);
  circuit.port("shift_i").set(shift);
  circuit.port("first_point_i").set(first);
  return first;
}

Word* first_point(StencilPatch& patch, const Atom& atom, const Row& row) {
  return patch.corner_of(atom) + flat_index(row.offset, patch.box().size);
}

}  // namespace

UnitCycles RtlSpreadUnit::execute(const Operation& operation, NodeMemory& memory) {
  const auto& spread = std::get<SpreadOp>(operation);
  const std::span<const Atom> atoms = memory.atoms_of(spread);
  if (atoms.empty()) return {1, 1};
  const SpreadKernel& kernel = memory.kernels->spreads[spread.mesh];
  const int support = kernel.weights.support;
  const int table_start = set_up(circuit_, support, kernel.point_shift, atoms.size());
  load_table(circuit_, 0, kernel.weights, table_start);

  AtomFeeder feeder(circuit_, atoms, memory.cells_of(spread));
  StencilPatch patch(memory.cells_of(spread), support);
  std::vector<RowChannel> engines = row_channels(circuit_, "row", config_, 0);
  const Port values = circuit_.port("row_values_o");
  const Cycles start = circuit_.cycle();
  for (std::int64_t points_left = std::ssize(atoms) * support * support * support; points_left > 0; circuit_.tick()) {
    feeder.offer(stalls_);
    for (RowChannel& engine : engines) engine.listen(stalls_);
    circuit_.settle();
    feeder.observe();
    for (int engine = 0; engine < std::ssize(engines); ++engine) {
      if (!engines[engine].passes()) continue;
      const Row row = engines[engine].take(feeder, atoms.size(), support);
      Word* const points = first_point(patch, atoms[row.atom], row);
      for (int x = 0; x < row.points; ++x) {
        const Word value = values.item(engine * config_.engine_lanes() + x, kernel.grid_bits).get_signed();
        if (listener_) listener_(row.atom, row.offset + Int3{x, 0, 0}, value);
        points[x] = wrap_word(points[x] + value, kernel.grid_bits);
      }
      points_left -= row.points;
    }
  }
  memory.buffers[spread.output].write(patch.box(), patch.data(), patch.strides(), WriteMode::accumulate);
  return {circuit_.cycle() - start, circuit_.cycle() - start};
}

UnitCycles RtlInterpolationUnit::execute(const Operation& operation, NodeMemory& memory) {
  const int mesh = std::get<InterpolateOp>(operation).mesh;
  const std::span<const Atom> atoms = memory.atoms_on(mesh);
  if (atoms.empty()) return {1, 1};
  const InterpolationKernel& kernel = memory.kernels->interpolations[mesh];
  const int support = kernel.weights.support;
  const int table_start = set_up(circuit_, support, kernel.sum_shift, atoms.size());
  load_table(circuit_, 0, kernel.weights, table_start);
  load_table(circuit_, 1, kernel.slopes, table_start);

  AtomFeeder feeder(circuit_, atoms, memory.program->atom_cells[mesh]);
  StencilPatch patch(memory.program->atom_cells[mesh], support);
  memory.buffers[std::get<InterpolateOp>(operation).input].read(patch.box(), patch.data(), patch.strides());
  std::vector<RowChannel> engines = row_channels(circuit_, "read", config_, 2);
  OutputChannel results(circuit_, "result");
  const Port values = circuit_.port("read_values_i");
  const Port result = circuit_.port("result_o");

  std::vector<std::pair<int, Row>> reads;
  const auto answer = [&](int engine, const Row& row) {
    constexpr Word kNoise = 0x5555'5555'5555;  // What lies past the row must not matter.
    const Word* const points = first_point(patch, atoms[row.atom], row);
    for (int z = 0; z < config_.engine_lanes(); ++z) {
      values.item(engine * config_.engine_lanes() + z, kernel.grid_bits)
          .set(z < row.points ? points[z * patch.strides()[2]] : kNoise);
    }
  };

  const Cycles start = circuit_.cycle();
  result_cycles_.clear();
  for (std::size_t done = 0; done < atoms.size(); circuit_.tick()) {
    for (const auto& read : reads) answer(read.first, read.second);
    reads.clear();
    feeder.offer(stalls_);
    for (RowChannel& engine : engines) engine.listen(stalls_);
    results.listen(stalls_);
    circuit_.settle();
    feeder.observe();
    for (int engine = 0; engine < std::ssize(engines); ++engine) {
      if (engines[engine].passes()) reads.emplace_back(engine, engines[engine].take(feeder, atoms.size(), support));
    }
    if (!results.passes()) continue;
    const auto word = [&](int index) { return result.item(index, kernel.force_bits).get_signed(); };
    memory.results_on(mesh)[done++] = {{word(0), word(1), word(2)}, word(3)};
    result_cycles_.push_back(circuit_.cycle());
  }
  return {circuit_.cycle() - start, circuit_.cycle() - start};
}

std::string RtlInterpolationUnit::origin_of_result(std::size_t atom) const {
  if (atom >= result_cycles_.size()) return kUntraced;
  return fmt::format("given in cycle {} by engine {}", result_cycles_[atom], atom % config_.engines());
}

}  // namespace farsim
