#include "golden/golden_model.hpp"

#include <limits>
#include <utility>

namespace farsim {
namespace {

constexpr int kExactBits = 64;

/// Runs a plan's stages in turn. It holds each array exactly while it is summed, and narrows it to grid_bits when it is
/// first read.
class Evaluation {
 public:
  Evaluation(const Plan& plan, std::span<const Atom> atoms, Subgrid input = {})
      : plan_(plan),
        kernels_(*plan.kernels),
        atoms_(atoms),
        finished_(plan.arrays.size()),
        meters_(plan.arrays.size(), OverflowCounter(plan.grid_bits)) {
    result_.arrays.resize(plan.arrays.size());
    result_.arrays[kChargeArray] = std::move(input);
    result_.atoms.resize(atoms.size());
  }

  GoldenResult run() {
    for (const PlanStage& stage : plan_.stages) std::visit([this](const auto& kind) { apply(kind); }, stage);
    finished(kPotentialArray);
    return std::move(result_);
  }

 private:
  Subgrid& open(ArrayId array) {
    Subgrid& subgrid = result_.arrays[array];
    if (subgrid.box().empty()) subgrid = Subgrid::whole(plan_.arrays[array].size, kExactBits);
    return subgrid;
  }

  const Subgrid& finished(ArrayId array) {
    Subgrid& subgrid = open(array);
    if (finished_[array]) return subgrid;
    finished_[array] = true;
    Subgrid narrow = Subgrid::whole(subgrid.period(), plan_.grid_bits);
    OverflowCounter meter = meters_[array];
    narrow.words().with_storage([&]<class Stored>(Stored* words) {
      subgrid.words().with_storage([&, size = subgrid.words().size()](const auto* exact) {
        for (std::size_t i = 0; i < size; ++i) words[i] = static_cast<Stored>(meter.wrap(exact[i]));
      });
    });
    report(plan_.arrays[array].name, meter);
    result_.ranges.back().of_noise = plan_.arrays[array].holds_only_noise;
    return subgrid = std::move(narrow);
  }

  void report(const std::string& quantity, const OverflowCounter& meter) {
    result_.ranges.push_back({quantity, meter.overflows(), meter.spare_bits()});
  }

  void apply(const SpreadStage& stage) {
    Subgrid& charge = open(stage.output);
    spread_atoms(kernels_.spreads[stage.mesh], on_mesh(atoms_, stage.mesh, plan_.meshes.size()), charge.box(), charge);
  }

  void apply(const InterpolationStage& stage) {
    const Subgrid& potential = finished(stage.input);
    const std::size_t meshes = plan_.meshes.size();
    interpolate_atoms(kernels_.interpolations[stage.mesh], on_mesh(atoms_, stage.mesh, meshes), potential.box(),
                      potential, on_mesh(std::span(result_.atoms), stage.mesh, meshes));
  }

  void apply(const TransformStage& stage) {
    const Subgrid& input = finished(stage.input);
    // A transform overwrites its output, so what earlier stages wrote there is saved and added back.
    const Subgrid earlier = std::exchange(result_.arrays[stage.output], {});
    Subgrid& output = open(stage.output);
    transform_lines(kernels_.transforms[stage.kernel], input, output, meters_[stage.output]);
    output.unpack(earlier.box(), earlier.words(), 0, static_cast<std::uint32_t>(earlier.box().points()),
                  WriteMode::accumulate);
  }

  /// Works on one plane at a time, which stays in the cache.
  void apply(const ConvolutionStage& stage) {
    const ConvolutionKernel& kernel = kernels_.convolutions[stage.kernel];
    const Subgrid& input = finished(stage.input);
    Subgrid& output = open(stage.output);
    const int across = kernel.axis == 2 ? 1 : 2;
    Box plane = output.box();
    plane.size[across] = 1;
    for (; plane.origin[across] < output.period()[across]; ++plane.origin[across])
      add_convolution(kernel, input, plane, output);
  }

  void apply(const MeanStage& stage) {
    const OffsetKernel& kernel = kernels_.offsets[stage.kernel];
    const Subgrid& charge = finished(stage.input);
    OverflowCounter meter(kernel.total_bits);
    const Word total = meter.wrap(sum_of_words(charge, charge.box()));
    report("sum of the charge grid", meter);
    add_offset(kernel, total, charge.box(), open(stage.output));
  }

  const Plan& plan_;
  const KernelSet& kernels_;
  std::span<const Atom> atoms_;
  std::vector<bool> finished_;
  std::vector<OverflowCounter> meters_;
  GoldenResult result_;
};

}  // namespace

std::int64_t GoldenResult::overflows() const {
  std::int64_t total = 0;
  for (const RangeReport& range : ranges) total += counts_noise || !range.of_noise ? range.overflows : 0;
  return total;
}

int GoldenResult::spare_bits() const {
  int least = std::numeric_limits<int>::max();
  for (const RangeReport& range : ranges) {
    if (counts_noise || !range.of_noise) least = std::min(least, range.spare_bits);
  }
  return least;
}

const RangeReport* GoldenResult::first_overflow() const {
  for (const RangeReport& range : ranges) {
    if (range.overflows > 0 && (counts_noise || !range.of_noise)) return &range;
  }
  return nullptr;
}

GoldenResult run_golden(const Plan& plan, Subgrid input) { return Evaluation(plan, {}, std::move(input)).run(); }

GoldenResult run_golden(const Plan& plan, std::span<const Atom> atoms) { return Evaluation(plan, atoms).run(); }

}  // namespace farsim
