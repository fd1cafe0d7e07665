#include "cosim/convolution_driver.hpp"

#include <fmt/core.h>

#include "core/errors.hpp"
#include "cosim/channel.hpp"
#include "cosim/convolution_gather.hpp"
#include "units/convolution/convolution.hpp"

namespace farsim {
namespace {

/// A port with a sum for each lane. A sum may be wider than a Port can take at once.
class SumPort {
 public:
  SumPort(const Port& port, int lanes) : port_(port), bits_(port.bits() / lanes), low_(bits_ / 2) {}

  int bits() const { return bits_; }
  Wide get(int lane) const { return (Wide{high(lane).get_signed()} << low_) + low(lane).get(); }
  void set(int lane, Wide sum) const {
    low(lane).set(static_cast<std::uint64_t>(sum));
    high(lane).set(static_cast<std::uint64_t>(sum >> low_));
  }

 private:
  Port low(int lane) const { return port_.slice(lane * bits_, low_); }
  Port high(int lane) const { return port_.slice(lane * bits_ + low_, bits_ - low_); }

  Port port_;
  int bits_;
  int low_;
};

struct Job {
  ConvolveOp operation;
  ConvolutionGather gather;
  int lanes = 0;
  Cycles start = 0;
  bool resumes = false;
  std::int64_t next_output = 0;  ///< Of the operands that are due.
  std::int64_t next_slot = 0;
  std::vector<Cycles> write_cycles{};  ///< By beat of results.

  /// Of the lanes, those that have an output in the beat that starts at `first`.
  int lanes_at(std::int64_t first) const {
    return static_cast<int>(std::min<std::int64_t>(lanes, gather.outputs() - first));
  }
};

class ConvolutionDriver : public StreamingUnit {
 public:
  ConvolutionDriver(Circuit& circuit, const Config& config, const Stalls& stalls)
      : circuit_(circuit),
        stalls_(stalls),
        lanes_(config.machine.units.of<ConvolutionConfig>().multipliers),
        grid_bits_(config.precision.grid_bits),
        kernel_bits_(config.precision.kernel_bits) {}

  std::vector<UnitCycles> stream(std::span<const Operation> operations, NodeMemory& memory) override {
    memory_ = &memory;
    jobs_.clear();
    for (const Operation& operation : operations) jobs_.push_back(job_for(std::get<ConvolveOp>(operation)));
    std::vector<UnitCycles> cycles(jobs_.size());
    std::size_t taken = 0;
    bool offered = false;
    for (written_ = 0; written_ < jobs_.size(); circuit_.tick()) {
      if (task_.offer(taken < jobs_.size(), stalls_)) {
        describe(taken);
        offered = true;
      }
      if (operand_.offer(offered, stalls_)) gather_operands(jobs_[taken]);
      if (partial_read_.is_set()) read_partial_sums();
      result_.listen(stalls_);
      circuit_.settle();

      const bool was_last_beat = operand_.taken() && count_beat(jobs_[taken]);
      if (task_.taken() != was_last_beat)
        throw CheckError("the convolution unit does not end a task with its last beat");
      if (was_last_beat) {
        cycles[taken].busy = circuit_.cycle() + 1 - jobs_[taken].start;
        ++taken;
        offered = false;
      }
      if (result_.passes() && write_results()) {
        cycles[written_].latency = circuit_.cycle() + 1 - jobs_[written_].start;
        ++written_;
      }
    }
    return cycles;
  }

  std::string origin_of_word(BufferId buffer, std::size_t index) const override {
    for (auto job = jobs_.rbegin(); job != jobs_.rend(); ++job) {
      if (job->operation.output != buffer || !job->operation.last) continue;
      for (std::int64_t output = 0; output < job->gather.outputs(); ++output) {
        if (job->gather.word_index(output) == index) return origin_of(*job, output);
      }
    }
    return kUntraced;
  }

  std::string origin_of_sum(int kernel, std::size_t index) const override {
    for (auto job = jobs_.rbegin(); job != jobs_.rend(); ++job) {
      if (job->operation.kernel == kernel) return origin_of(*job, static_cast<std::int64_t>(index));
    }
    return kUntraced;
  }

 private:
  static std::string origin_of(const Job& job, std::int64_t output) {
    constexpr std::int64_t kShown = 17;
    std::string text = fmt::format("written in cycle {} by lane {}, with shift {}, from the products:",
                                   job.write_cycles[output / job.lanes], output % job.lanes, job.gather.kernel().shift);
    for (std::int64_t slot = 0; slot < std::min(kShown, job.gather.slots()); ++slot) {
      const TapOperands operands = job.gather.operands(output, slot);
      text += fmt::format("{} {} * ({} + {})", slot == 0 ? "" : " +", operands.tap, operands.upper, operands.lower);
    }
    if (job.gather.slots() > kShown) text += fmt::format(" + {} more", job.gather.slots() - kShown);
    return job.resumes ? text + " + a partial sum" : text;
  }

  /// True if it is the task's last.
  static bool count_beat(Job& job) {
    if (++job.next_slot < job.gather.slots()) return false;
    job.next_slot = 0;
    job.next_output += job.lanes;
    return job.next_output >= job.gather.outputs();
  }

  Job job_for(const ConvolveOp& operation) const {
    ConvolutionGather gather(operation, *memory_);
    if (gather.kernel().sum_bits() > sums_.bits()) {
      throw InfeasibleError(
          fmt::format("the RTL convolution unit sums up to {} taps; leave it out of --rtl for a larger stencil",
                      1 << kConvolutionSlotBits));
    }
    return {operation, std::move(gather), lanes_};
  }

  std::vector<Wide>& sums_of(const Job& job) const { return memory_->sums[job.operation.kernel]; }

  /// Tags count the tasks, and wrap round.
  const Job& job_with(const Port& tag) const {
    const std::size_t index = written_ + static_cast<std::uint8_t>(tag.get() - written_);
    if (index >= jobs_.size()) throw CheckError("the convolution unit names a task that it was never given");
    return jobs_[index];
  }

  void describe(std::size_t index) {
    Job& job = jobs_[index];
    job.start = circuit_.cycle();
    circuit_.port("task_tag_i").set(index);
    circuit_.port("task_outputs_i").set(job.gather.outputs());
    circuit_.port("task_slots_i").set(job.gather.slots());
    job.resumes = !sums_of(job).empty();
    circuit_.port("task_resume_i").set(job.resumes ? 1 : 0);
    circuit_.port("task_shift_i").set(job.gather.kernel().shift);
    sums_of(job).resize(job.gather.outputs());
  }

  /// Lanes past the task's end keep their stale operands.
  void gather_operands(const Job& job) const {
    const std::int64_t first = count_at(operand_output_);
    const std::int64_t slot = count_at(operand_slot_);
    if (first != job.next_output || slot != job.next_slot) {
      throw CheckError(
          fmt::format("the convolution unit asks for slot {} of output {}, where slot {} of output {} is due", slot,
                      first, job.next_slot, job.next_output));
    }
    for (int lane = 0; lane < job.lanes_at(first) && slot < job.gather.slots(); ++lane) {
      const TapOperands operands = job.gather.operands(first + lane, slot);
      uppers_.item(lane, grid_bits_).set(operands.upper);
      lowers_.item(lane, grid_bits_).set(operands.lower);
      taps_.item(lane, kernel_bits_).set(operands.tap);
    }
  }

  void read_partial_sums() const {
    const Job& job = job_with(partial_tag_);
    const std::int64_t first = count_at(partial_output_);
    const std::vector<Wide>& sums = sums_of(job);
    if (std::ssize(sums) != job.gather.outputs())
      throw CheckError("the convolution unit reads the sums of a task that has not begun");
    for (int lane = 0; lane < job.lanes_at(first); ++lane) partials_.set(lane, sums.at(first + lane));
  }

  /// The exact sum beside a flag decides it. The trials compare that sum with the model's.
  void check_overflow(const Job& job, std::int64_t first, int lane) const {
    const Wide rounded = round_shift(sums_.get(lane), job.gather.kernel().shift);
    const bool overflows = rounded != wrap_word(rounded, grid_bits_);
    if (overflows_.item(lane, 1).is_set() == overflows) return;
    throw CheckError(fmt::format("the convolution unit {} an overflow of the word {}",
                                 overflows ? "misses" : "makes up", origin_of(job, first + lane)));
  }

  /// True if they are the task's last.
  bool write_results() {
    Job& job = jobs_[written_];
    const std::int64_t first = std::ssize(job.write_cycles) * job.lanes;
    if (&job_with(result_tag_) != &job || count_at(result_output_) != first || job.next_output <= first) {
      throw CheckError(
          fmt::format("the convolution unit gives output {} of the task with tag {}, where output {} of task {} is the "
                      "next to come",
                      result_output_.get(), result_tag_.get(), first, written_));
    }
    job.write_cycles.push_back(circuit_.cycle());
    WordArray& words = memory_->buffers[job.operation.output].words();
    for (int lane = 0; lane < job.lanes_at(first); ++lane) {
      check_overflow(job, first, lane);
      if (job.operation.last) {
        const std::size_t index = job.gather.word_index(first + lane);
        words.write(index, words[index] + words_.item(lane, grid_bits_).get_signed());
      } else {
        sums_of(job).at(first + lane) = sums_.get(lane);
      }
    }
    const bool finished = first + job.lanes >= job.gather.outputs();
    if (finished && job.operation.last) sums_of(job) = {};
    return finished;
  }

  static std::int64_t count_at(const Port& port) { return static_cast<std::int64_t>(port.get()); }

  Circuit& circuit_;
  Stalls stalls_;
  int lanes_;
  int grid_bits_;
  int kernel_bits_;
  InputChannel task_{circuit_, "task"};
  InputChannel operand_{circuit_, "operand"};
  OutputChannel result_{circuit_, "result"};
  Port operand_output_ = circuit_.port("operand_output_o");
  Port operand_slot_ = circuit_.port("operand_slot_o");
  Port uppers_ = circuit_.port("operand_uppers_i");
  Port lowers_ = circuit_.port("operand_lowers_i");
  Port taps_ = circuit_.port("operand_taps_i");
  Port partial_read_ = circuit_.port("partial_read_o");
  Port partial_tag_ = circuit_.port("partial_tag_o");
  Port partial_output_ = circuit_.port("partial_output_o");
  SumPort partials_{circuit_.port("partial_sums_i"), lanes_};
  Port result_tag_ = circuit_.port("result_tag_o");
  Port result_output_ = circuit_.port("result_output_o");
  Port overflows_ = circuit_.port("result_overflows_o");
  Port words_ = circuit_.port("result_words_o");
  SumPort sums_{circuit_.port("result_sums_o"), lanes_};

  NodeMemory* memory_ = nullptr;
  std::vector<Job> jobs_;
  std::size_t written_ = 0;
};

}  // namespace

std::unique_ptr<StreamingUnit> make_convolution_driver(Circuit& circuit, const Config& config, const Stalls& stalls) {
  return std::make_unique<ConvolutionDriver>(circuit, config, stalls);
}

}  // namespace farsim
