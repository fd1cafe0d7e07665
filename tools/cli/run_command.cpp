#include "cli/chosen_nodes.hpp"
#include "cli/frames_option.hpp"
#include "cli/present.hpp"
#include "cli/read_system.hpp"
#include "cli/rtl_options.hpp"
#include "cli/rtl_run.hpp"
#include "cli/shared_options.hpp"
#include "cli/summary_parts.hpp"
#include "cli/terminal.hpp"
#include "core/errors.hpp"
#include "evaluation/dynamics.hpp"
#include "evaluation/error_estimate.hpp"
#include "evaluation/recorded_run.hpp"
#include "evaluation/trace_file.hpp"
#include "report/run_page.hpp"

namespace farsim {
namespace {

void refuse_clashes(const Arguments& arguments) {
  for (const std::string option : {"forces", "record", "energy-noise"}) {
    if (arguments.has(option) && arguments.has("timing-only"))
      throw InputError("--" + option + " needs the forces, which --timing-only does not compute");
  }
  if (arguments.has("trace-nodes") && !arguments.has("trace")) throw InputError("--trace-nodes needs --trace FILE");
  for (const std::string option : {"rtl-nodes", "rtl-source"}) {
    if (arguments.has(option) && !arguments.has("rtl")) throw InputError("--" + option + " needs --rtl BLOCKS");
  }
  if (arguments.has("rtl") && arguments.has("timing-only"))
    throw InputError("--rtl needs the data, which --timing-only leaves out");
  if (arguments.has("rtl") && arguments.has("record"))
    throw InputError("--record keeps the model's times for `farsim replay`: leave out --rtl");
}

Result evaluate(const Arguments& arguments, const Config& config, ReferenceForces& reference,
                const RunOptions& options) {
  Result result = evaluate_on_machine(config, reference, options);
  if (options.machine.timing_only) result.estimated_error = estimate_error(result.config.method, reference.system());
  if (arguments.has("energy-noise"))
    result.accuracy->energy_noise = energy_noise(result.config, reference.system(), work_options(arguments, {}));
  return result;
}

int run_run(const Arguments& arguments) {
  refuse_clashes(arguments);
  const std::optional<FrameList> frames = chosen_frames(arguments);
  const Config config = load_config(config_sources(arguments));
  warn_of_unchecked_limits(arguments, config);
  const Torus torus(config.machine.torus);
  std::optional<OutputFile> forces = output_for(arguments, "forces");
  std::optional<OutputFile> record = output_for(arguments, "record");
  std::optional<OutputFile> page = output_for(arguments, "report");
  std::optional<TraceFile> trace;
  if (arguments.has("trace"))
    trace.emplace(*arguments.text("trace"), torus, chosen_nodes(arguments, "trace-nodes", torus));

  RunOptions options;
  options.machine.timing_only = arguments.has("timing-only");
  options.machine.progress = terminal_progress();
  std::optional<LoadMeter> meter;
  if (page) {
    options.machine.observer = &meter.emplace(torus, trace ? &*trace : nullptr);
  } else if (trace) {
    options.trace = &*trace;
  }
  const WorkOptions work = work_options(arguments, options.machine.progress);
  options.threads = work.threads;
  if (frames) {
    options.machine.progress = {};  // The bar counts the frames.
    return present(arguments, evaluate_frames(config, *frames, work, [&](const Config& own, ReferenceForces& frame) {
                     return evaluate(arguments, own, frame, options);
                   }));
  }
  const System system = read_system(config, SystemUse::run);
  ReferenceForces reference(system, work);
  std::optional<RtlRun> rtl;
  if (arguments.has("rtl")) {
    rtl.emplace(arguments, config);
    options.before_run = [&rtl](Machine& machine) { rtl->install_in(machine); };
  }
  const Result result = evaluate(arguments, config, reference, options);

  if (forces) write_forces(*forces, result.accuracy->total.forces);
  if (record) {
    record->write(record_run(result, system));
    record->commit();
  }
  if (page) {
    if (trace) trace->finish(result.machine->record);
    const std::string setting =
        system_lines(result.system) + method_line(result.config.method) + machine_line(result.config.machine);
    page->write(run_page(result, *meter, setting));
    page->commit();
  }
  return rtl ? rtl->present(arguments, result) : present(arguments, result);
}

}  // namespace

Command run_command() {
  return {"run",
          "[CONFIG.toml...]",
          "one evaluation on the simulated machine, checked against golden model and reference",
          with_config_options(
              {forces_option(),
               timing_only_option(),
               frames_option(),
               {"energy-noise", "", "also measure error.energy_noise, by 16 more runs of the golden model"},
               {"report", "FILE", "write a page: the stages' timeline, the loads over the torus, the gates by part"},
               {"trace", "FILE", "write a timeline that Perfetto opens"},
               {"trace-nodes", "NODES", "its nodes: all, or indices or places such as 0,1x0x7 (default: 0)"},
               {"rtl", "BLOCKS",
                "run these as verilated RTL, with commas between: " + block_names() +
                    ", or all, which leaves out pair; or node, for all between the host port and the links",
                0, true},
               {"rtl-nodes", "NODES", "in these nodes, given as for --trace-nodes (default: 0)"},
               rtl_source_option(),
               {"record", "FILE", "keep the config, atoms and outcome, for `farsim replay`"},
               threads_option()}),
          {"farsim run", "farsim run --system protein.psf --coordinates protein.pdb --set method.grid=32x32x32",
           "farsim run --machine anton2 --set method.solver=fft --timing-only --trace run.json"},
          run_run};
}

}  // namespace farsim
