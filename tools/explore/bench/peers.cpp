#include "bench/peers.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <utility>

#include "bench/booksim.hpp"
#include "bench/lammps.hpp"
#include "core/errors.hpp"
#include "evaluation/evaluate.hpp"
#include "evaluation/stopwatch.hpp"
#include "os/files.hpp"
#include "os/temporary_folder.hpp"
#include "os/tool.hpp"
#include "settings/load.hpp"
#include "settings/write.hpp"

namespace farsim {
namespace {

constexpr std::array kRowsAgainstPppm{"golden", "machine", "timing-only", "point", "step", "spme"};

constexpr const char* kHopAxis = "machine.link.hop_ns = { from = 20, to = 59, step = 1 }\n";
/// What an architect sweeps: links, pipelines and solver.
constexpr const char* kDesignAxes = R"(machine.link.hop_ns = [10, 20, 40, 80, 160]
machine.link.gbps = [44.8, 89.6, 179.2, 358.4]
machine.spread.pipelines = [64, 128]
method.solver = ["convolution", "fft"]
)";
constexpr int kDesignPoints = 5 * 4 * 2 * 2;

WorkOptions one_thread() { return {1, {}}; }

double seconds_a_call(const FarSolver& solver, const System& system) {
  constexpr int kCalls = 30;
  solver(system, one_thread());
  const Stopwatch stopwatch;
  for (int call = 0; call < kCalls; ++call) solver(system, one_thread());
  return stopwatch.seconds() / kCalls;
}

struct Spme {
  MethodConfig method;
  double error = 0;
};

/// On the coarsest grid that meets the error.
Spme spme_of_order(int order, double cutoff, double error, ReferenceForces& reference) {
  MethodConfig method = default_config().method;
  method.name = "spme";
  method.cutoff = cutoff;
  method.spread.support = order;
  std::optional<Int3> tried;
  for (double spacing = cutoff / 3;; spacing *= 0.97) {
    method.spacing = spacing;
    const MethodConfig resolved = resolve_method(method, reference.system());
    if (std::exchange(tried, resolved.grid) == resolved.grid) continue;
    const double measured = reference.measure(resolved).errors.total.value_or(0);
    if (measured <= error) return {resolved, measured};
  }
}

class Peers {
 public:
  Peers(const Config& config, const System& system, const PeerOptions& options)
      : config_(config), system_(system), options_(options), reference_(system) {
    resolve_for_machine(config, system);
  }

  void run_round() {
    if (wanted("traffic") && options_.booksim) time_traffic();
    if (std::ranges::any_of(kRowsAgainstPppm, [&](const char* row) { return wanted(row); })) time_against_pppm();
    if (wanted("threads")) {
      const Config large = with_settings(config_, {"machine.torus = [16, 16, 16]"});
      add("threads", "4,096 nodes on two threads, timing-only", "the same on one", timing_only_seconds(large, 2),
          timing_only_seconds(large));
    }
    if (wanted("sweep")) {
      add("sweep", "a sweep with -j 2", "the same with -j 1", sweep_seconds(kHopAxis, 2), sweep_seconds(kHopAxis, 1));
    }
  }

  const std::vector<PeerRatio>& ratios() const { return ratios_; }

 private:
  bool wanted(const std::string& name) const {
    return options_.only.empty() || std::count(options_.only.begin(), options_.only.end(), name) > 0;
  }

  void add(const std::string& name, const std::string& work, const std::string& peer, double own, double peers) {
    if (!wanted(name)) return;
    auto row = std::find_if(ratios_.begin(), ratios_.end(), [&](const PeerRatio& ratio) { return ratio.name == name; });
    if (row == ratios_.end()) row = ratios_.insert(row, {name, work, peer, {}, {}});
    row->own_seconds.push_back(own);
    row->peer_seconds.push_back(peers);
  }

  void time_traffic() {
    const BookSimComparison both = compare_with_booksim(*options_.booksim);
    add("traffic", "a million packet-hops of uniform traffic", "BookSim 2", 1e6 / both.farsim.packet_hops_per_second(),
        1e6 / both.booksim.packet_hops_per_second());
  }

  void time_against_pppm() {
    if (!lammps_) lammps_.emplace(system_, config_.method.cutoff, scratch_.path());
    const std::string peer = "a k-space step of LAMMPS PPPM";
    if (wanted("spme") && !spme_) choose_spme();
    const double step = lammps_->kspace_seconds();
    if (wanted("golden") || wanted("machine")) {
      const WallSeconds full = evaluate_on_machine(config_, reference_).wall_seconds;
      add("golden", "the golden model", peer, *full.golden, step);
      add("machine", "the machine, with data", peer, *full.machine, step);
    }
    if (wanted("timing-only")) add("timing-only", "the machine, timing-only", peer, timing_only_seconds(config_), step);
    if (wanted("point")) {
      add("point", fmt::format("a point of a sweep of {}, everything included", kDesignPoints), peer,
          sweep_seconds(kDesignAxes, 1) / kDesignPoints, step);
    }
    if (wanted("step")) {
      add("step", fmt::format("a period of whole steps, timing-only: the mean of {}", config_.step.periods), peer,
          timing_only_seconds(with_settings(config_, {"step.whole=true"})) / config_.step.periods, step);
    }
    if (wanted("spme")) add("spme", spme_work_, peer, seconds_a_call(spme_, system_), step);
  }

  double timing_only_seconds(const Config& config, int threads = 1) {
    RunOptions options;
    options.threads = threads;
    options.machine.timing_only = true;
    return *evaluate_on_machine(config, reference_, options).wall_seconds.machine;
  }

  /// The fastest order that is as accurate as PPPM turns out to be.
  void choose_spme() {
    const double error = reference_.error_between(lammps_->forces(), reference_.exact().forces).value_or(1e-4);
    double least = std::numeric_limits<double>::infinity();
    for (const int order : {4, 6}) {
      const Spme spme = spme_of_order(order, config_.method.cutoff, error, reference_);
      const FarSolver solver = prepare_far_part(spme.method, system_);
      const double seconds = seconds_a_call(solver, system_);
      if (seconds >= least) continue;
      least = seconds;
      spme_ = solver;
      spme_work_ = fmt::format("spme's far part, order {} on {}: error {:.2e}, and PPPM's {:.2e}", order,
                               to_string(*spme.method.grid), spme.error, error);
    }
  }

  double sweep_seconds(const std::string& axes, int jobs) {
    const TemporaryFolder folder;
    write_files(folder.path(), {{"sweep.toml", config_as_toml(config_, Comments::none) + "\n[sweep.axes]\n" + axes}});
    const Stopwatch stopwatch;
    run_tool({options_.farsim.c_str(), "farsim"}, {"sweep", "sweep.toml", "--out", "out", "-j", std::to_string(jobs)},
             folder.path());
    return stopwatch.seconds();
  }

  const Config& config_;
  const System& system_;
  const PeerOptions& options_;
  TemporaryFolder scratch_;
  ReferenceForces reference_;
  std::optional<LammpsPeer> lammps_;
  FarSolver spme_;
  std::string spme_work_;
  std::vector<PeerRatio> ratios_;
};

}  // namespace

Spread spread_of(std::vector<double> samples) {
  std::sort(samples.begin(), samples.end());
  return {(samples[(samples.size() - 1) / 2] + samples[samples.size() / 2]) / 2, samples.front(), samples.back()};
}

Spread PeerRatio::ratio() const {
  std::vector<double> ratios;
  for (std::size_t round = 0; round < own_seconds.size(); ++round)
    ratios.push_back(own_seconds[round] / peer_seconds[round]);
  return spread_of(ratios);
}

std::vector<std::string> peer_rows() {
  std::vector<std::string> rows{"traffic"};
  rows.insert(rows.end(), kRowsAgainstPppm.begin(), kRowsAgainstPppm.end());
  rows.insert(rows.end(), {"threads", "sweep"});
  return rows;
}

std::vector<PeerRatio> measure_peers(const Config& config, const System& system, const PeerOptions& options) {
  const std::vector<std::string> rows = peer_rows();
  for (const std::string& name : options.only) {
    if (std::count(rows.begin(), rows.end(), name) == 0)
      throw InputError(fmt::format("--only is \"{}\", but must be one of {}", name, fmt::join(rows, ", ")));
    if (name == "traffic" && !options.booksim) throw InputError("--only traffic needs --booksim PROGRAM");
  }
  Peers peers(config, system, options);
  for (int round = 0; round < options.rounds; ++round) {
    options.progress("peers", static_cast<double>(round) / options.rounds);
    peers.run_round();
  }
  return peers.ratios();
}

}  // namespace farsim
