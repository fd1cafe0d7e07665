#include "network/simulation.hpp"

#include <exception>
#include <stdexcept>
#include <utility>
#include <vector>

#define SC_INCLUDE_DYNAMIC_PROCESSES
#include <mutex>
#include <systemc>

#include "network/kernel_lock.hpp"

// The library refers to this, for its own main(), which never runs.
extern "C" __attribute__((visibility("default"))) int sc_main(int, char**) { return 0; }

namespace farsim {
namespace {

/// What a process of the running kernel threw. SystemC would turn it into a report of its own, and refuse to run again.
std::exception_ptr failure;

std::mutex kernel_mutex;
sc_core::sc_simcontext* lender = nullptr;  ///< The kernel that was current before the KernelLock.

void make_current(sc_core::sc_simcontext* context) {
  sc_core::sc_curr_simcontext = context;
  sc_core::sc_default_global_context = context;
}

/// The library's static objects belong to this context, so it is never destroyed.
sc_core::sc_simcontext* start_up_context() {
  static sc_core::sc_simcontext* const context = sc_core::sc_get_curr_simcontext();
  return context;
}

Time time_in(const sc_core::sc_simcontext& context) { return Time{context.time_stamp().value()}; }

/// Holds the first place in a context's list of objects. See delete_processes().
struct FirstObject : sc_core::sc_object {
  FirstObject() : sc_object("first_object") {}
};

}  // namespace

struct Simulation::Kernel {
  sc_core::sc_simcontext context;
  std::unique_ptr<FirstObject> first_object;

  /// The context would take quadratic time for this. It seeks each process in two lists, from the front: one that has
  /// the newest first, and one that has the oldest first but fills a gap with its last. So with the first object gone,
  /// and going from the newest to the oldest, both searches end at once.
  void delete_processes() {
    context.initialize(true);  // A process cannot be killed before that.
    const std::vector<sc_core::sc_object*> objects = sc_core::sc_get_top_level_objects(&context);
    first_object.reset();
    for (std::size_t i = objects.size() - 1; i > 0; --i) {
      if (sc_core::sc_process_handle process(objects[i]); process.valid()) process.kill();
    }
  }
};

Simulation::Simulation() {
  start_up_context();
  kernel_ = std::make_unique<Kernel>();
  enter();
  sc_core::sc_set_time_resolution(1, sc_core::SC_FS);
  kernel_->first_object = std::make_unique<FirstObject>();
}

Simulation::~Simulation() {
  sc_core::sc_simcontext* const current = sc_core::sc_curr_simcontext;
  sc_core::sc_simcontext* const next = current == &kernel_->context ? start_up_context() : current;
  enter();
  kernel_->delete_processes();
  // Asking for the next time frees the cancelled events that a stopped run leaves, which SystemC would leak.
  sc_core::sc_time unused;
  kernel_->context.next_time(unused);
  kernel_.reset();
  make_current(next);
}

void Simulation::enter() { make_current(&kernel_->context); }

void Simulation::run() {
  enter();
  // A run with nothing to do is no cause for a warning. The setting is global, so it is put back.
  using sc_core::sc_report_handler;
  const auto before = sc_report_handler::set_actions(sc_core::SC_ID_NO_SC_START_ACTIVITY_, sc_core::SC_DO_NOTHING);
  sc_core::sc_start();
  sc_report_handler::set_actions(sc_core::SC_ID_NO_SC_START_ACTIVITY_, before);
  if (failure) std::rethrow_exception(std::exchange(failure, nullptr));
}

Time Simulation::now() { return time_in(*sc_core::sc_get_curr_simcontext()); }

KernelLock::KernelLock() {
  kernel_mutex.lock();
  lender = sc_core::sc_get_curr_simcontext();
}

KernelLock::~KernelLock() {
  make_current(lender);
  kernel_mutex.unlock();
}

struct Timer::Process {
  std::function<void()> action;
  sc_core::sc_simcontext& context;
  sc_core::sc_event event{};

  void run() const {
    if (failure) return;
    try {
      action();
    } catch (...) {
      failure = std::current_exception();
    }
  }
};

Timer::Timer(std::function<void()> action)
    : process_(new Process{std::move(action), *sc_core::sc_get_curr_simcontext()}) {
  sc_core::sc_spawn_options options;
  options.spawn_method();
  options.dont_initialize();
  options.set_sensitivity(&process_->event);
  sc_core::sc_spawn([process = process_] { process->run(); }, nullptr, &options);
}

Timer::~Timer() {
  process_->event.cancel();
  process_->action = [] {};
}

void Timer::wake_at(Time time) {
  const Time delay = time - time_in(process_->context);
  if (delay < Time{0}) throw std::logic_error("a timer was set for a time in the past");
  process_->event.notify(sc_core::sc_time::from_value(delay.count()));
}

}  // namespace farsim
