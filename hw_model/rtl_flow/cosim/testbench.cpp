#include "cosim/testbench.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/errors.hpp"

namespace farsim {
namespace {

void expect_buffers(Testbench& bench, const RtlUnit& unit, const NodeMemory& rtl, const NodeMemory& model,
                    const std::string& vector) {
  for (std::size_t buffer = 0; buffer < model.buffers.size(); ++buffer) {
    const Subgrid& golden = model.buffers[buffer];
    for (std::size_t i = 0; i < golden.words().size(); ++i) {
      bench.expect(rtl.buffers[buffer].words()[i], golden.words()[i], [&] {
        const Int3 point = golden.box().origin + point_at(static_cast<std::int64_t>(i), golden.box().size);
        return fmt::format("buffer {} at ({}, {}, {}), {}; in {}", buffer, point[0], point[1], point[2],
                           unit.origin_of_word(static_cast<BufferId>(buffer), i), vector);
      });
    }
  }
}

void expect_sums(Testbench& bench, const RtlUnit& unit, const NodeMemory& rtl, const NodeMemory& model,
                 const std::string& vector) {
  for (std::size_t kernel = 0; kernel < model.sums.size(); ++kernel) {
    const std::vector<Wide>& sums = rtl.sums[kernel];
    const std::vector<Wide>& golden = model.sums[kernel];
    bench.expect(std::ssize(sums), std::ssize(golden), [&] { return vector + "; the number of partial sums"; });
    for (std::size_t i = 0; i < std::min(sums.size(), golden.size()); ++i) {
      for (const int bit : {0, 64}) {
        bench.expect(static_cast<Word>(sums[i] >> bit), static_cast<Word>(golden[i] >> bit), [&] {
          return fmt::format("partial sum {} from bit {}, {}; in {}", i, bit,
                             unit.origin_of_sum(static_cast<int>(kernel), i), vector);
        });
      }
    }
  }
}

void expect_results(Testbench& bench, const RtlUnit& unit, const NodeMemory& rtl, const NodeMemory& model,
                    const std::string& vector) {
  for (std::size_t i = 0; i < model.results.size(); ++i) {
    const auto describe = [&](const std::string& what) {
      const Atom& atom = model.atoms[i];
      return fmt::format("{} of atom {} (charge {}, fractions {}, {}, {}), {}; in {}", what, i, atom.charge,
                         atom.fraction[0], atom.fraction[1], atom.fraction[2], unit.origin_of_result(i), vector);
    };
    for (int axis : kAxes) {
      bench.expect(rtl.results[i].force[axis], model.results[i].force[axis],
                   [&] { return describe(std::string("force ") + kAxisNames[axis]); });
    }
    bench.expect(rtl.results[i].energy, model.results[i].energy, [&] { return describe("energy"); });
  }
}

}  // namespace

Testbench::Testbench(const Config& config, Circuit& circuit, BlockReport& report, std::uint64_t seed, bool with_stalls)
    : config(config), circuit(circuit), random(seed), report_(report) {
  if (with_stalls) stalls = Stalls(random.bits());
  circuit.reset();
}

Word Testbench::random_word(int bits) {
  const std::uint64_t choice = random.bits();
  const auto near = static_cast<Word>((choice >> 8) % 4) - 2;
  switch (choice % 8) {
    case 0:
      return wrap_word(Wide{largest_word(bits)} + 1 + near, bits);
    case 1:
      return wrap_word(random.bits(), 1 + static_cast<int>((choice >> 8) % bits));
    default:
      return wrap_word(random.bits(), bits);
  }
}

Testbench::TaskCycles Testbench::expect_task(RtlUnit& rtl, const Operation& operation, const NodeMemory& memory,
                                             const std::string& vector) {
  NodeMemory of_rtl = memory;
  NodeMemory of_model = memory;
  const TaskCycles cycles{rtl.execute(operation, of_rtl),
                          make_model_for(operation, config.machine)->execute(operation, of_model)};
  expect_buffers(*this, rtl, of_rtl, of_model, vector);
  expect_sums(*this, rtl, of_rtl, of_model, vector);
  expect_results(*this, rtl, of_rtl, of_model, vector);
  return cycles;
}

std::vector<Testbench::TaskCycles> Testbench::expect_tasks(StreamingUnit& rtl, std::span<const Operation> operations,
                                                           NodeMemory& memory, const std::string& vector) {
  NodeMemory of_model = memory;
  const std::vector<UnitCycles> measured = rtl.stream(operations, memory);
  std::vector<TaskCycles> cycles;
  for (std::size_t i = 0; i < operations.size(); ++i)
    cycles.push_back({measured[i], make_model_for(operations[i], config.machine)->execute(operations[i], of_model)});
  expect_buffers(*this, rtl, memory, of_model, vector);
  expect_sums(*this, rtl, memory, of_model, vector);
  return cycles;
}

void Testbench::expect_latency(const CyclePair& latency, const std::string& advice) {
  if (report_.latency.model == 0) report_.latency = latency;
  if (latency.rtl == latency.model) return;
  note_timing("latency",
              fmt::format("the RTL takes {} cycles and the model {}; {}", latency.rtl, latency.model, advice));
}

void Testbench::expect_interval(const CyclePair& interval, const std::string& advice) {
  if (report_.interval.model == 0) report_.interval = interval;
  if (interval.rtl == interval.model) return;
  note_timing("initiation interval",
              fmt::format("the RTL takes {} cycles and the model {}; {}", interval.rtl, interval.model, advice));
}

void Testbench::expect_cycles(const CyclePair& cycles, const std::string& task, const std::string& advice,
                              int percent) {
  report_.cycles.rtl += cycles.rtl;
  report_.cycles.model += cycles.model;
  if (100 * std::abs(cycles.rtl - cycles.model) <= percent * cycles.model) return;
  note_timing("whole task", fmt::format("for {} the RTL takes {} cycles and the model {}; {}", task, cycles.rtl,
                                        cycles.model, advice));
}

void Testbench::note_mismatch(const std::string& vector, Word rtl, Word golden) {
  report_.failures.push_back(fmt::format("mismatch: RTL {}, golden {}, for {}", rtl, golden, vector));
  if (stops_at_mismatch) throw CheckError(report_.failures.back());
}

/// One of each kind is enough: the others have the same cause.
void Testbench::note_timing(const std::string& kind, const std::string& text) {
  const auto same_kind = [&](const std::string& failure) { return failure.starts_with(kind); };
  if (std::none_of(report_.failures.begin(), report_.failures.end(), same_kind)) {
    report_.failures.push_back(kind + ": " + text);
  }
}

std::string advise_setting(const std::string& key, Cycles value) { return fmt::format("set {} = {}", key, value); }

std::string advise_on_depth(const std::string& key, int value, std::int64_t built) {
  return value < built ? advise_setting(key, built)
                       : fmt::format("{} sets both, so make the RTL's stages add up to its Depth", key);
}

std::string advise_on_rate(const std::string& lanes_key, const std::string& function) {
  return fmt::format("{} sizes both, so restore the RTL's rate, or change {} in hw_model/units", lanes_key, function);
}

}  // namespace farsim
