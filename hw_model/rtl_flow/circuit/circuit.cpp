#include "circuit/circuit.hpp"

#include <dlfcn.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>

#include <climits>

#include "circuit/circuit_watcher.hpp"
#include "core/errors.hpp"
#include "core/random.hpp"
#include "os/files.hpp"

namespace farsim {
namespace {

constexpr std::int64_t kMostIdleCycles = 100'000;

/// The library is never closed: it has thread-local objects, and another circuit may use it.
VerilatedTop* make_top(const std::filesystem::path& library, std::uint64_t seed,
                       const std::filesystem::path& waveform) {
  void* const handle = dlopen(library.c_str(), RTLD_NOW | RTLD_LOCAL);
  void* const make = handle == nullptr ? nullptr : dlsym(handle, "farsim_make_top");
  if (make == nullptr) {
    throw InputError(fmt::format("{}; remove {} to have it built again", dlerror(), library.parent_path().string()));
  }
  // Verilator's generator gives much the same first words for seeds that are close.
  return reinterpret_cast<MakeVerilatedTop*>(make)(waveform.c_str(), Random(seed).between(1, INT_MAX));
}

}  // namespace

Circuit::Circuit(const std::filesystem::path& library, std::uint64_t seed, const std::filesystem::path& waveform)
    : name_(library.parent_path().filename()), top_(make_top(library, seed, waveform)), ports_(top_->ports()) {
  name_ = name_.substr(0, name_.rfind('-'));
  clock_ = port("clk_i");
  cycle_ = -1;
  reset();
}

Port Circuit::port(std::string_view name) const {
  for (const VerilatedSignal& port : ports_) {
    if (name == port.name) return {port.data, port.bits, watcher_ != nullptr ? watcher_->read_marks(name) : nullptr};
  }
  throw InputError(fmt::format("{}.sv has no port {}", name_, name));
}

void Circuit::reset() {
  // A second reset in a row would hide what the first one missed.
  if (cycle_ != 0) {
    port("rst_ni").set(0);
    cycle_ = -1;
    step();
  }
  last_progress_ = -1;
  for (const VerilatedSignal& each : ports_) {
    if (!each.name.ends_with("_i")) continue;
    const Port input(each.data, each.bits);
    for (int bit = 0; bit < each.bits; bit += 32) input.slice(bit, std::min(32, each.bits - bit)).set(0);
  }
  port("rst_ni").set(1);
  // Drivers read some outputs before their first cycle.
  settle();
}

void Circuit::evaluate(bool clock) {
  clock_.set(clock ? 1 : 0);
  try {
    top_->evaluate();
  } catch (const std::runtime_error& failure) {
    throw CheckError(fmt::format("{} in cycle {}: {}", name_, cycle_, failure.what()));
  }
}

void Circuit::settle() { evaluate(false); }

void Circuit::tick() {
  if (watcher_ != nullptr) watcher_->before_edge();
  evaluate(true);
  toggles_.sample();
  const bool was_busy = cycle_ >= 0 && last_progress_ == cycle_;
  if (cycle_ >= 0) ++working_ticks_;
  if (++cycle_ - last_progress_ > kMostIdleCycles) {
    throw CheckError(fmt::format("{} hangs: nothing has passed its ports since cycle {}", name_,
                                 std::max<std::int64_t>(0, last_progress_)));
  }
  if (was_busy && busy_cycles_left_ > 0 && --busy_cycles_left_ == 0) throw Interruption();
}

void Circuit::watch_toggles() {
  std::vector<VerilatedSignal> signals = top_->public_signals();
  // A sample is taken with the clock high.
  std::erase_if(signals, [](const VerilatedSignal& signal) { return signal.name.ends_with(".clk_i"); });
  toggles_ = ToggleWatcher(std::move(signals));
}

Coverage Circuit::coverage() const {
  // Verilator gives its counts only as a file.
  const int file = memfd_create("coverage", MFD_CLOEXEC);
  const std::string path = fmt::format("/proc/self/fd/{}", file);
  top_->write_coverage(path.c_str());
  Coverage coverage;
  coverage.add(read_text(path));
  close(file);
  return coverage;
}

}  // namespace farsim
