#include "cosim/fft_driver.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/errors.hpp"
#include "cosim/channel.hpp"
#include "cosim/fft_sweeps.hpp"

namespace farsim {
namespace {

/// A port with a complex word for each lane.
class ComplexPort {
 public:
  ComplexPort(const Port& port, int lanes) : port_(port), bits_(port.bits() / lanes / 2) {}

  Complex get(int lane) const { return {part(lane, 0).get_signed(), part(lane, 1).get_signed()}; }
  void set(int lane, const Complex& word) const {
    part(lane, 0).set(word.re);
    part(lane, 1).set(word.im);
  }

 private:
  Port part(int lane, int which) const { return port_.item(2 * lane + which, bits_); }

  Port port_;
  int bits_;
};

struct QueuedSweep {
  std::size_t task;
  BufferId output;
  LineStore* store;
  const FftSweep* sweep;
  std::vector<Cycles> write_cycles;  ///< By beat of results.
};

class FftDriver : public StreamingUnit {
 public:
  FftDriver(Circuit& circuit, const Stalls& stalls) : circuit_(circuit), stalls_(stalls) {}

  std::vector<UnitCycles> stream(std::span<const Operation> operations, NodeMemory& memory) override {
    stores_.clear();
    for (const Operation& operation : operations) stores_.emplace_back(std::get<TransformOp>(operation), memory);
    queue_.clear();
    wrong_flag_.clear();
    for (std::size_t task = 0; task < stores_.size(); ++task) {
      const BufferId output = std::get<TransformOp>(operations[task]).output;
      for (const FftSweep& sweep : stores_[task].sweeps) queue_.push_back({task, output, &stores_[task], &sweep, {}});
    }
    std::vector<UnitCycles> cycles = run();
    for (const LineStore& store : stores_) store.finish();
    // Wrong words bring wrong flags, and are the better finding.
    if (!wrong_flag_.empty() && std::ranges::all_of(stores_, &LineStore::has_golden_words))
      throw CheckError(wrong_flag_);
    return cycles;
  }

  /// The word's last pass. Its operands are the RTL's own, so an earlier pass may be at fault.
  std::string origin_of_word(BufferId buffer, std::size_t index) const override {
    for (auto queued = queue_.rbegin(); queued != queue_.rend(); ++queued) {
      if (queued->output != buffer) continue;
      const int place = queued->store->source_of(index);
      for (std::size_t i = 0; i < queued->sweep->items.size(); ++i) {
        const FftItem& item = queued->sweep->items[i];
        if (place == item.first || place == item.second || place == item.total) return origin_of(*queued, i);
      }
    }
    return kUntraced;
  }

 private:
  std::string origin_of(const QueuedSweep& queued, std::size_t index) const {
    constexpr std::array kOps{"radix 2", "radix 3", "radix 5", "fold", "gain", "mirror", "twiddle"};
    const FftItem& item = queued.sweep->items[index];
    std::string text = fmt::format("last written in cycle {} by lane {}, as {}{} with shift {} of",
                                   queued.write_cycles[index / lanes_], index % lanes_, item.inverse ? "inverse " : "",
                                   kOps[static_cast<int>(queued.sweep->op)], item.shift);
    for (const FftItem::Step& step : item.steps) {
      if (step.x == FftItem::Step().x) continue;
      for (std::size_t i = 0; i < step.x.size(); ++i) {
        if (step.x[i] == FftItem::kUnused) continue;
        const Complex& word = queued.store->words[step.x[i]];
        text += fmt::format(" x{} ({}, {})", i, word.re, word.im);
      }
      text += fmt::format(" factor ({}, {})", step.factor.re, step.factor.im);
    }
    return text;
  }

  std::vector<UnitCycles> run() {
    std::vector<UnitCycles> cycles(stores_.size());
    std::vector<Cycles> starts(stores_.size());
    std::size_t taken = 0;
    bool offered = false;
    for (std::size_t written = 0; written < queue_.size(); circuit_.tick()) {
      if (sweep_.offer(taken < queue_.size(), stalls_)) {
        describe(*queue_[taken].sweep, taken);
        if (taken == 0 || queue_[taken - 1].task != queue_[taken].task) starts[queue_[taken].task] = circuit_.cycle();
        offered = true;
      }
      operand_.offer(offered, stalls_);
      // In every cycle, as a memory would: a sweep that starts too early gets old words.
      if (offered) gather(queue_[taken]);
      result_.listen(stalls_);
      circuit_.settle();

      if (operand_.taken() && ++beats_ > 2 * queue_[taken].sweep->items.size())
        throw CheckError("the FFT unit never ends its sweep");
      if (sweep_.taken()) {
        const std::size_t task = queue_[taken++].task;
        beats_ = 0;
        cycles[task].busy = circuit_.cycle() + 1 - starts[task];
        offered = false;
      }
      if (!result_.passes()) continue;
      if (result_tag_.get() != written % 256) throw CheckError("the FFT unit gives a result of the wrong sweep");
      const std::size_t task = queue_[written].task;
      cycles[task].latency = circuit_.cycle() + 1 - starts[task];
      if (scatter(queue_[written])) ++written;
    }
    return cycles;
  }

  void describe(const FftSweep& sweep, std::size_t tag) const {
    circuit_.port("sweep_tag_i").set(tag);
    circuit_.port("sweep_op_i").set(static_cast<std::uint64_t>(sweep.op));
    circuit_.port("sweep_items_i").set(sweep.items.size());
    circuit_.port("sweep_waits_i").set(sweep.waits ? 1 : 0);
  }

  /// Those of the beat that starts at the item which the port names.
  std::span<const FftItem> items_at(const FftSweep& sweep, const Port& first) const {
    if (first.get() >= sweep.items.size()) throw CheckError("the FFT unit names an item past the end of its sweep");
    const std::span<const FftItem> rest = std::span(sweep.items).subspan(first.get());
    return rest.first(std::min<std::size_t>(rest.size(), lanes_));
  }

  /// Operands that an item does not use keep their stale words.
  void gather(const QueuedSweep& queued) const {
    int lane = 0;
    for (const FftItem& item : items_at(*queued.sweep, operand_item_)) {
      const FftItem::Step& step = item.steps[operand_step_.get()];
      for (std::size_t i = 0; i < x_.size(); ++i) {
        if (step.x[i] != FftItem::kUnused) x_[i].set(lane, queued.store->words[step.x[i]]);
      }
      factors_.set(lane, step.factor);
      inverse_.item(lane, 1).set(item.inverse ? 1 : 0);
      shifts_.item(lane++, shift_bits_).set(item.shift);
    }
  }

  /// True if they are the sweep's last results.
  bool scatter(QueuedSweep& queued) {
    if (const std::size_t due = queued.write_cycles.size() * lanes_; result_item_.get() != due)
      throw CheckError(fmt::format("the FFT unit gives item {}, where item {} is due", result_item_.get(), due));
    queued.write_cycles.push_back(circuit_.cycle());
    std::vector<Complex>& words = queued.store->words;
    int lane = 0;
    for (const FftItem& item : items_at(*queued.sweep, result_item_)) {
      if (const bool flag = overflows_.item(lane, 1).is_set();
          queued.sweep->overflows[result_item_.get() + lane] == !flag && wrong_flag_.empty()) {
        wrong_flag_ = fmt::format("the FFT unit {} an overflow of the words {}", flag ? "makes up" : "misses",
                                  origin_of(queued, result_item_.get() + lane));
      }
      if (item.total != FftItem::kUnused) words[item.total] = totals_.get(lane);
      if (item.second != FftItem::kUnused) words[item.second] = seconds_.get(lane);
      words[item.first] = firsts_.get(lane++);
    }
    return result_item_.get() + lanes_ >= queued.sweep->items.size();
  }

  ComplexPort complex_port(std::string_view name) const { return {circuit_.port(name), lanes_}; }

  Circuit& circuit_;
  Stalls stalls_;
  InputChannel sweep_{circuit_, "sweep"};
  InputChannel operand_{circuit_, "operand"};
  OutputChannel result_{circuit_, "result"};
  Port operand_item_ = circuit_.port("operand_item_o");
  Port operand_step_ = circuit_.port("operand_step_o");
  Port inverse_ = circuit_.port("operand_inverse_i");
  Port shifts_ = circuit_.port("operand_shifts_i");
  int lanes_ = inverse_.bits();
  int shift_bits_ = shifts_.bits() / lanes_;
  std::array<ComplexPort, 3> x_{complex_port("operand_x0_i"), complex_port("operand_x1_i"),
                                complex_port("operand_x2_i")};
  ComplexPort factors_ = complex_port("operand_factors_i");
  Port result_tag_ = circuit_.port("result_tag_o");
  Port result_item_ = circuit_.port("result_item_o");
  ComplexPort firsts_ = complex_port("result_firsts_o");
  ComplexPort seconds_ = complex_port("result_seconds_o");
  ComplexPort totals_ = complex_port("result_totals_o");
  Port overflows_ = circuit_.port("result_overflows_o");

  std::vector<LineStore> stores_;
  std::vector<QueuedSweep> queue_;
  std::string wrong_flag_;  ///< The first of the stream.
  std::size_t beats_ = 0;   ///< Of the sweep on offer.
};

}  // namespace

std::unique_ptr<StreamingUnit> make_fft_driver(Circuit& circuit, const Stalls& stalls) {
  return std::make_unique<FftDriver>(circuit, stalls);
}

}  // namespace farsim
