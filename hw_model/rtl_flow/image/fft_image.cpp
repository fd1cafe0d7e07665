#include "image/image_builder.hpp"
#include "units/fft/fft.hpp"
#include "units/fft/microcode.hpp"

namespace farsim {
namespace {

constexpr int kStoreOp = 7;

bool takes_root(const FftInstruction& instruction) {
  return instruction.op != FftOp::gain && instruction.op != FftOp::mirror;
}

Entry complex_of(const Complex& factor) { return Entry().wrapped(factor.re, 40).wrapped(factor.im, 40); }

/// Returns where the code starts. `owns` has each instruction's place among the lanes' own factors.
std::int64_t add_code(const std::vector<FftInstruction>& code, const std::vector<std::int64_t>& owns,
                      ImageBuilder& builder) {
  std::vector<Entry> entries;
  for (std::size_t i = 0; i < code.size(); ++i) {
    const FftInstruction& instruction = code[i];
    Entry& entry = entries.emplace_back();
    entry.flag(i + 1 == code.size()).add(instruction.op ? static_cast<int>(*instruction.op) : kStoreOp, 3);
    entry.flag(instruction.ends_item).add(instruction.ahead, 5);
    for (const FftSource& source : instruction.x) entry.add(source.slot, 16).add(source.output, 2);
    for (const int slot : instruction.results) entry.wrapped(slot, 16).flag(slot != FftItem::kUnused);
    entry.flag(instruction.inverse)
        .flag(takes_root(instruction))
        .add(owns.empty() ? 0 : owns[i], 16, "factors for a line");
    entry.append(complex_of(takes_root(instruction) ? instruction.factor : Complex{}));
  }
  const auto [known, is_new] = builder.fft_code.try_emplace(entries, builder.size_of(HostTable::fft_code));
  for (std::size_t i = 0; is_new && i < entries.size(); ++i) builder.append(HostTable::fft_code, entries[i]);
  builder.need("DescriptorBits", builder.size_of(HostTable::fft_code));
  return known->second;
}

/// Gives the lanes their shifts and factors. Neighbouring instructions share an entry if they can.
std::vector<std::int64_t> add_factors(const std::vector<FftMicrocode>& lanes, ImageBuilder& builder) {
  std::int64_t& next = builder.entries[static_cast<std::size_t>(HostTable::fft_factors)];
  const std::int64_t first = next;
  std::vector<std::int64_t> owns;
  std::vector<Entry> latest;
  for (std::size_t i = 0; i < lanes[0].butterflies.size(); ++i) {
    std::vector<Entry> entries;
    for (const FftMicrocode& lane : lanes) {
      const FftInstruction& own = lane.butterflies[i];
      entries.push_back(
          complex_of(takes_root(own) ? Complex{} : own.factor).add(own.shift, 7).add(std::ssize(entries), 16));
    }
    if (entries != latest) {
      for (const Entry& entry : entries) entry.write_to(builder.image.program, HostTable::fft_factors, next);
      ++next;
      latest = std::move(entries);
    }
    owns.push_back(next - 1 - first);
  }
  builder.need("DescriptorBits", next);
  return owns;
}

}  // namespace

std::vector<Entry> encode(const TransformOp& operation, int counter, ImageBuilder& builder) {
  const std::size_t banks = builder.map.memory.banks;
  const FftBatches task(builder.map.program, *builder.memory.program, operation,
                        builder.map.machine.units.of<FftConfig>().lanes(), builder.map.memory.banks);
  builder.need("LineBits", std::int64_t{2} * task.kernel.length);

  std::vector<Entry> descriptors;
  for (const FftBatch& batch : task.batches) {
    std::vector<FftMicrocode> lanes;
    for (const Int3& line : batch.lines) lanes.push_back(task.microcode(batch, line));
    const std::int64_t factors = builder.size_of(HostTable::fft_factors);
    const std::vector<std::int64_t> owns = add_factors(lanes, builder);

    // With no words, it is one step that only runs the code.
    const auto add_steps = [&](BufferId buffer, Addresses words, const LinePoints& line, bool loads, bool real,
                               std::int64_t code) {
      for (std::size_t first = 0; first == 0 || first < words.size(); first += banks) {
        Entry& entry = descriptors.emplace_back(
            access_to(builder.image.addresses[buffer], words.subspan(first, std::min(banks, words.size() - first))));
        entry.add(line.step, 24).flag(loads).flag(real).add(static_cast<std::int64_t>(first / banks), 16);
        entry.add(line.pairs() - 1, 16).add(code, 20, "instructions").add(factors, 24, "factors");
        entry.add(std::ssize(lanes), 16, "lanes").add(counter, 16);
      }
    };
    if (!task.loaded.points.empty())
      add_steps(operation.input, batch.inputs, task.loaded, true, task.kernel.real_input, 0);
    if (!owns.empty())
      add_steps(operation.output, {}, task.stored, false, false, add_code(lanes[0].butterflies, owns, builder));
    add_steps(operation.output, batch.outputs, task.stored, false, task.kernel.real_output,
              add_code(lanes[0].stores, {}, builder));
  }
  return descriptors;
}

}  // namespace farsim
