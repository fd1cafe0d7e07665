#include "units/fft/microcode.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace farsim {
namespace {

using Instruction = std::pair<FftOp, FftItem>;

LinePoints points_of(const Box& box, const Buffer& buffer, int axis, bool real) {
  const int words = axis == 0 && !real ? 2 : 1;
  LinePoints line{{}, words * padded_strides(box.size, buffer.traversal)[axis]};
  for (int place = box.origin[axis]; place < box.end(axis); place += words)
    line.points.push_back(wrap_index(place, buffer.size[axis]) / words);
  return line;
}

void add_words(std::vector<std::int64_t>& addresses, const Box& box, const Buffer& buffer, int axis, Int3 line,
               bool real) {
  line[0] *= 2;
  line[axis] = box.origin[axis];
  const std::int64_t address = address_in(box, buffer.size, line, buffer.traversal);
  addresses.insert(addresses.end(), {address, address + (real ? 0 : 1)});
}

/// The words from the first on that accesses of `banks` words can name.
std::size_t words_in_groups(Addresses addresses, std::size_t banks) {
  for (std::size_t first = 0; first < addresses.size(); first += banks) {
    const Addresses group = addresses.subspan(first, std::min(banks, addresses.size() - first));
    if (const std::size_t words = words_in_one_access(group); words < group.size()) return first + words;
  }
  return addresses.size();
}

/// The same bits from a mirror, for a line whose neighbour in the batch needs one.
FftPass as_mirror(const FftPass& pass, int length) {
  if (std::holds_alternative<MirrorPass>(pass)) return pass;
  MirrorPass mirror{std::vector<Complex>(length, {1, 0}), std::vector<Complex>(length), 0};
  if (const auto* gain = std::get_if<GainPass>(&pass)) {
    for (int k = 0; k < length; ++k) mirror.direct[k].re = gain->gains[k];
    mirror.shift = gain->shift;
  }
  return mirror;
}

/// Drops the items that none of the `needed` places depends on.
void prune(std::vector<Instruction>& items, std::set<int> needed) {
  std::vector<Instruction> kept;
  for (auto item = items.rbegin(); item != items.rend(); ++item) {
    FftItem& own = item->second;
    bool is_needed = false;
    for (int* result : {&own.first, &own.second, &own.total}) {
      if (needed.erase(*result) == 0) *result = FftItem::kUnused;
      is_needed |= *result != FftItem::kUnused;
    }
    if (!is_needed) continue;
    for (const FftItem::Step& step : own.steps) needed.insert(step.x.begin(), step.x.end());
    needed.erase(FftItem::kUnused);
    kept.push_back(*item);
  }
  items.assign(kept.rbegin(), kept.rend());
}

/// Follows which output of the lane, and which item, wrote each place last.
class Assembler {
 public:
  Assembler(int length, const LinePoints& loaded) : places_(1 + 2 * length) {
    for (int i = 0; i < std::ssize(loaded.points); ++i)
      places_[1 + loaded.points[i]].source = {FftSource::kLoaded[i % 2], i / 2};
  }

  void add(FftOp op, const FftItem& item) {
    const std::size_t first = code.butterflies.size();
    for (int step = 0; step < steps_of(op); ++step) {
      code.butterflies.push_back(
          {.op = op, .x = {}, .factor = item.steps[step].factor, .inverse = item.inverse, .shift = item.shift});
      // The unit takes an item's steps without a gap, so the first waits for all.
      for (int i = 0; i < 3; ++i) code.butterflies.back().x[i] = read(item.steps[step].x[i], code.butterflies[first]);
    }
    FftInstruction& last = code.butterflies.back();
    last.ends_item = true;
    ++items_;
    const std::array results{item.first, item.second, item.total};
    for (int output = 0; output < 3; ++output) {
      if (results[output] == FftItem::kUnused) continue;
      last.results[output] = results[output] - 1;
      places_[results[output]] = {{output, results[output] - 1}, items_};
    }
  }

  void store(int place) {
    FftInstruction& instruction = code.stores.emplace_back();
    instruction.x[0] = read(place, instruction);
  }

  FftMicrocode code;

 private:
  struct Place {
    FftSource source;
    int item = 0;  ///< From 1 on.
  };

  FftSource read(int place, FftInstruction& waiter) const {
    if (place == FftItem::kUnused) return {};
    if (places_[place].item > 0) waiter.ahead = std::min(waiter.ahead, items_ - places_[place].item);
    return places_[place].source;
  }

  std::vector<Place> places_;
  int items_ = 0;
};

}  // namespace

FftBatches::FftBatches(const Program& program, const NodeProgram& node, const TransformOp& operation, int lanes,
                       int banks)
    : kernel(program.kernels->transforms[operation.kernel]) {
  const int axis = kernel.axis;
  const Box& input = node.boxes[operation.input];
  const Box& output = node.boxes[operation.output];
  const Buffer& from = program.buffers[operation.input];
  const Buffer& to = program.buffers[operation.output];
  loaded = points_of(input, from, axis, kernel.real_input);
  stored = points_of(output, to, axis, kernel.real_output);

  std::vector<Int3> lines;
  for_each_point(kernel.lines_in(output), [&](Int3 line) {
    for (int other : kAxes) line[other] = wrap_index(line[other], ceil_div(to.size[other], other == 0 ? 2 : 1));
    lines.push_back(line);
  });
  for (std::span<const Int3> rest = lines; !rest.empty(); rest = rest.subspan(batches.back().lines.size())) {
    FftBatch& batch = batches.emplace_back();
    for (const Int3& line : rest.first(std::min<std::size_t>(rest.size(), lanes))) {
      add_words(batch.inputs, input, from, axis, line, kernel.real_input);
      add_words(batch.outputs, output, to, axis, line, kernel.real_output);
    }
    const std::size_t count = std::min(words_in_groups(batch.inputs, banks), words_in_groups(batch.outputs, banks)) / 2;
    batch.lines.assign(rest.begin(), rest.begin() + static_cast<std::ptrdiff_t>(count));
    batch.inputs.resize(2 * count);
    batch.outputs.resize(2 * count);
    for (const Int3& line : batch.lines) {
      const PassList& passes = kernel.passes_of(line);
      for (std::size_t pass = 0; pass < passes.size(); ++pass)
        batch.mirrored_passes |= std::uint64_t{std::holds_alternative<MirrorPass>(passes[pass])} << pass;
    }
  }
}

FftMicrocode FftBatches::microcode(const FftBatch& batch, const Int3& line) const {
  const int length = kernel.length;
  int now = 1;  // Passes go to and fro between two halves of the store.
  int next = 1 + length;
  std::vector<Instruction> items;
  const PassList& passes = kernel.passes_of(line);
  for (std::size_t i = 0; i < passes.size(); ++i) {
    const FftPass pass = (batch.mirrored_passes >> i & 1U) != 0 ? as_mirror(passes[i], length) : passes[i];
    if (std::holds_alternative<IdlePass>(pass)) continue;
    std::map<FftOp, std::vector<FftItem>> listed;
    list_items(pass, kernel.tables, length, now, next, listed);
    for (auto of_op = listed.rbegin(); of_op != listed.rend(); ++of_op) {
      for (const FftItem& item : of_op->second) items.emplace_back(of_op->first, item);
    }
    std::swap(now, next);
  }

  std::set<int> needed;
  for (const int point : stored.points) needed.insert(now + point);
  prune(items, needed);
  Assembler assembler(length, loaded);
  for (const auto& [op, item] : items) assembler.add(op, item);
  for (const int point : stored.points) assembler.store(now + point);
  return std::move(assembler.code);
}

}  // namespace farsim
