#include "cosim/fft_driver.hpp"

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
  LineStore* store;
  const FftSweep* sweep;
};

class FftDriver : public StreamingUnit {
 public:
  FftDriver(Circuit& circuit, const Stalls& stalls) : circuit_(circuit), stalls_(stalls) {}

  std::vector<UnitCycles> stream(std::span<const Operation> operations, NodeMemory& memory) override {
    std::vector<LineStore> stores;
    for (const Operation& operation : operations) stores.emplace_back(std::get<TransformOp>(operation), memory);
    std::vector<QueuedSweep> queue;
    for (std::size_t task = 0; task < stores.size(); ++task) {
      for (const FftSweep& sweep : stores[task].sweeps) queue.push_back({task, &stores[task], &sweep});
    }
    std::vector<UnitCycles> cycles = run(queue, stores.size());
    for (const LineStore& store : stores) store.finish();
    return cycles;
  }

 private:
  std::vector<UnitCycles> run(const std::vector<QueuedSweep>& queue, std::size_t tasks) {
    std::vector<UnitCycles> cycles(tasks);
    std::vector<Cycles> starts(tasks);
    std::size_t taken = 0;
    bool offered = false;
    for (std::size_t written = 0; written < queue.size(); circuit_.tick()) {
      if (sweep_.offer(taken < queue.size(), stalls_)) {
        describe(*queue[taken].sweep, taken);
        if (taken == 0 || queue[taken - 1].task != queue[taken].task) starts[queue[taken].task] = circuit_.cycle();
        offered = true;
      }
      operand_.offer(offered, stalls_);
      // In every cycle, as a memory would: a sweep that starts too early gets old words.
      if (offered) gather(queue[taken]);
      result_.listen(stalls_);
      circuit_.settle();

      operand_.taken();
      if (sweep_.taken()) {
        const std::size_t task = queue[taken++].task;
        cycles[task].busy = circuit_.cycle() + 1 - starts[task];
        offered = false;
      }
      if (!result_.passes()) continue;
      if (result_tag_.get() != written % 256) throw CheckError("the FFT unit gives a result of the wrong sweep");
      const std::size_t task = queue[written].task;
      cycles[task].latency = circuit_.cycle() + 1 - starts[task];
      if (scatter(queue[written])) ++written;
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
  bool scatter(const QueuedSweep& queued) const {
    std::vector<Complex>& words = queued.store->words;
    int lane = 0;
    for (const FftItem& item : items_at(*queued.sweep, result_item_)) {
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
};

}  // namespace

std::unique_ptr<StreamingUnit> make_fft_driver(Circuit& circuit, const Stalls& stalls) {
  return std::make_unique<FftDriver>(circuit, stalls);
}

}  // namespace farsim
