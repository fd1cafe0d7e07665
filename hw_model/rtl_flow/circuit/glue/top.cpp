// Compiled with each verilated design, when that is first needed. It is no part of the farsim program.

#include <cstdarg>
#include <stdexcept>
#include <utility>

#include "design.inc"
#include "verilated_top.hpp"

namespace {

std::string printed;

class Top : public farsim::VerilatedTop {
 public:
  Top([[maybe_unused]] const char* waveform_path, int seed) {
    context_.threads(1);
    context_.randReset(2);  // What has no reset starts as noise, so that a missing reset shows.
    context_.randSeed(seed);
    context_.traceEverOn(FARSIM_WAVEFORM);
    top_ = std::make_unique<Vtop>(&context_, "");
#if FARSIM_WAVEFORM
    top_->trace(&waveform_, 99);
    waveform_.open(waveform_path);
#endif
  }

  ~Top() override { Verilated::threadContextp(&context_); }

  std::vector<farsim::VerilatedSignal> ports() override { return {FARSIM_PORTS(*top_)}; }

  std::vector<farsim::VerilatedSignal> public_signals() override {
    std::vector<farsim::VerilatedSignal> signals;
    for (const auto& [path, scope] : *context_.scopeNameMap()) {
      // TOP has copies of the top module's ports.
      if (scope->varsp() == nullptr || std::string(path) == "TOP") continue;
      for (const auto& [name, variable] : *scope->varsp()) {
        if (variable.udims() > 0) continue;
        signals.push_back({std::string(path) + "." + name, variable.datap(), std::max(1, variable.elements(0))});
      }
    }
    return signals;
  }

  void evaluate() override {
    Verilated::threadContextp(&context_);
    top_->eval();
#if FARSIM_WAVEFORM
    waveform_.dump(context_.time());
#endif
    context_.timeInc(1);
  }

  void write_coverage(const char* path) override { context_.coveragep()->write(path); }

 private:
  VerilatedContext context_;
  std::unique_ptr<Vtop> top_;
#if FARSIM_WAVEFORM
  VerilatedVcdC waveform_;
#endif
};

}  // namespace

void farsim_print(const char* format, ...) {
  char text[1024];
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  printed = text;
  if (printed.find("%Error") == std::string::npos) std::fputs(text, stderr);
}

void vl_stop(const char*, int, const char*) { throw std::runtime_error(printed.substr(0, printed.find('\n'))); }

void vl_fatal(const char* file, int line, const char*, const char* message) {
  throw std::runtime_error(std::string(file) + ":" + std::to_string(line) + ": " + message);
}

extern "C" [[gnu::visibility("default")]] farsim::VerilatedTop* farsim_make_top(const char* waveform_path, int seed) {
  return new Top(waveform_path, seed);
}
