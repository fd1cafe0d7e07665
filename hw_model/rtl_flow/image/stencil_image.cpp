#include <fmt/core.h>

#include "core/errors.hpp"
#include "image/image_builder.hpp"
#include "units/interpolate/interpolate.hpp"
#include "units/spread/spread.hpp"
#include "units/stencil/feeder.hpp"

namespace farsim {
namespace {

/// The meshes' tables lie side by side.
int first_point_of(const KernelSet& kernels, std::size_t mesh) {
  int point = 0;
  for (const SpreadKernel& earlier : std::span(kernels.spreads).first(mesh)) point += earlier.weights.support;
  return point;
}

/// The units take a task's atoms in turn.
std::int64_t index_of(std::int64_t atom, std::int64_t first, int units) {
  return atom % units << 16 | (first + atom / units);
}

struct StencilJob {
  Runner runner;
  int units;
  int mesh;
  int shift;
  BufferId buffer;
  std::int64_t pieces;
};

Entry encode_stencil(const StencilTask& task, const StencilJob& job, int counter, ImageBuilder& builder) {
  require_product_stencil(task.weights);
  const int support = task.weights.support;
  if (std::ranges::min(task.period) < support - 1) {
    throw InfeasibleError(
        fmt::format("the RTL node wraps a stencil round the grid only once: raise method.grid to {} points, "
                    "or lower method.spread.support",
                    support - 1));
  }
  std::int64_t& first = builder.atoms[static_cast<std::size_t>(job.runner)];
  const std::int64_t atoms = std::ssize(task.atoms);
  const Strides strides = padded_strides(task.box.size, task.traversal);
  Entry entry;
  entry.add(builder.image.addresses[job.buffer], 24).add(strides[1], 24).add(strides[2], 24, "words in a plane");
  for (int axis : kAxes) entry.add(task.box.size[axis], 13);
  entry.add(support, 5).add(first_point_of(*builder.memory.kernels, job.mesh), 5).add(job.shift, 7);
  entry.add(first, 16).add(atoms / job.units, 16, "atoms in a unit").add(atoms % job.units, 8);
  entry.add(job.pieces, 32, "rows to spread").add(counter, 16);

  for (std::int64_t i = 0; i < atoms; ++i) {
    const Atom& atom = task.atoms[i];
    Entry record;
    for (const int place : task.corner_of(atom)) record.add(place, 13);
    for (const std::uint32_t fraction : atom.fraction) record.add(fraction, 30);
    record.wrapped(atom.charge, 32).flag(job.runner == Runner::interpolate);
    record.write_to(builder.image.data, HostTable::atoms, index_of(i, first, job.units));
  }
  first += ceil_div<std::int64_t>(atoms, job.units);
  require_fit(first, 16, "atoms in a unit");
  builder.need("AtomBits", first);
  return entry;
}

}  // namespace

std::vector<Entry> encode(const SpreadOp& operation, int counter, ImageBuilder& builder) {
  const auto& unit = builder.map.machine.units.of<SpreadUnitConfig>();
  const StencilTask task = stencil_task(operation, builder.memory);
  const int shift = builder.memory.kernels->spreads[operation.mesh].point_shift;
  const std::int64_t rows = std::ssize(task.atoms) * unit.rows(task.weights.support);
  return {encode_stencil(task, {Runner::spread, unit.units, operation.mesh, shift, operation.output, rows}, counter,
                         builder)};
}

std::vector<Entry> encode(const InterpolateOp& operation, int counter, ImageBuilder& builder) {
  const int units = builder.map.machine.units.of<InterpolationUnitConfig>().units;
  const StencilTask task = stencil_task(operation, builder.memory);
  const std::int64_t atoms = std::ssize(task.atoms);
  const std::int64_t first = builder.atoms[static_cast<std::size_t>(Runner::interpolate)];
  for (std::int64_t i = 0; i < atoms; ++i)
    builder.image.results[&task.atoms[i] - builder.memory.atoms.data()] =
        host_address(HostTable::results, index_of(i, first, units));
  const int shift = builder.memory.kernels->interpolations[operation.mesh].sum_shift;
  return {encode_stencil(task, {Runner::interpolate, units, operation.mesh, shift, operation.input, atoms}, counter,
                         builder)};
}

void add_weight_tables(ImageBuilder& builder) {
  const KernelSet& kernels = *builder.memory.kernels;
  if (first_point_of(kernels, kernels.spreads.size()) > kMaxSupport)
    throw InfeasibleError(
        fmt::format("the RTL node's tables hold {} points for all meshes: lower method.spread.support", kMaxSupport));
  for (std::size_t mesh = 0; mesh < kernels.spreads.size(); ++mesh) {
    const InterpolationKernel& interpolation = kernels.interpolations[mesh];
    std::int64_t which = 0;
    for (const WeightTable* table : {&kernels.spreads[mesh].weights, &interpolation.weights, &interpolation.slopes}) {
      for (int piece = 0; piece < table->support << table->segment_bits; ++piece) {
        const auto segment = static_cast<std::uint32_t>(piece % (1 << table->segment_bits));
        Entry entry;
        for (int power = 0; power <= table->degree; ++power)
          entry.wrapped(table->coefficients[table->index(segment, power, piece >> table->segment_bits)],
                        table->coefficient_bits());
        entry.write_to(builder.image.program, HostTable::weights,
                       which << 16 | ((first_point_of(kernels, mesh) << table->segment_bits) + piece));
      }
      ++which;
    }
  }
}

}  // namespace farsim
