#include "golden/golden_model.hpp"

#include <limits>

namespace farsim {
namespace {

constexpr int kExactBits = 64;

/// Holds each array exactly while it is summed, and narrows it to grid_bits when it is first read.
class GridPhase {
 public:
  GridPhase(const Plan& plan, Subgrid charge)
      : plan_(plan), finished_(plan.arrays.size()), meters_(plan.arrays.size(), RangeMeter(plan.grid_bits)) {
    result_.arrays.resize(plan.arrays.size());
    result_.arrays[kChargeArray] = std::move(charge);
  }

  GoldenResult run() {
    for (std::size_t i = 0; i < plan_.steps.size(); ++i) {
      const PlanStep& step = plan_.steps[i];
      const Subgrid& input = finished(step.input);
      if (plan_.uses_fft()) {
        transform_lines(plan_.kernels->transforms[i], input.box(), input, open(step.output), meters_[step.output]);
      } else {
        convolve(plan_.kernels->convolutions[i], input, open(step.output));
      }
    }
    if (plan_.remove_mean) remove_mean();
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
    RangeMeter meter = meters_[array];
    narrow.words().with_storage([&]<class Stored>(Stored* words) {
      subgrid.words().with_storage([&, size = subgrid.words().size()](const auto* exact) {
        for (std::size_t i = 0; i < size; ++i) words[i] = static_cast<Stored>(meter.admit(exact[i]));
      });
    });
    report(plan_.arrays[array].name, meter);
    return subgrid = std::move(narrow);
  }

  void report(const std::string& quantity, const RangeMeter& meter) {
    result_.ranges.push_back({quantity, meter.overflows(), meter.spare_bits()});
  }

  /// A plane at a time, which stays in the cache.
  void convolve(const ConvolutionKernel& kernel, const Subgrid& input, Subgrid& output) {
    const int across = kernel.axis == 2 ? 1 : 2;
    Box plane = output.box();
    plane.size[across] = 1;
    for (; plane.origin[across] < output.period()[across]; ++plane.origin[across]) {
      sums_.assign(plane.points(), 0);
      add_taps(kernel, {0, kernel.reach() + 1}, input, plane, sums_);
      add_rounded_sums(kernel, sums_, plane, output);
    }
  }

  void remove_mean() {
    const OffsetKernel& kernel = plan_.kernels->offset;
    const Subgrid& charge = finished(kChargeArray);
    RangeMeter meter(kernel.total_bits);
    const Word total = meter.admit(sum_of_words(charge, charge.box()));
    report("sum of the charge grid", meter);
    add_offset(kernel, total, charge.box(), open(kPotentialArray));
  }

  const Plan& plan_;
  std::vector<bool> finished_;
  std::vector<RangeMeter> meters_;
  std::vector<Wide> sums_;
  GoldenResult result_;
};

}  // namespace

std::int64_t GoldenResult::overflows() const {
  std::int64_t total = 0;
  for (const RangeReport& range : ranges) total += range.overflows;
  return total;
}

int GoldenResult::spare_bits() const {
  int least = std::numeric_limits<int>::max();
  for (const RangeReport& range : ranges) least = std::min(least, range.spare_bits);
  return least;
}

const RangeReport* GoldenResult::first_overflow() const {
  for (const RangeReport& range : ranges) {
    if (range.overflows > 0) return &range;
  }
  return nullptr;
}

GoldenResult run_golden(const Plan& plan, Subgrid input) { return GridPhase(plan, std::move(input)).run(); }

GoldenResult run_golden(const Plan& plan, std::span<const Atom> atoms) {
  const Box cells{{}, plan.grid()};
  Subgrid charge = Subgrid::whole(plan.grid(), kExactBits);
  spread_atoms(plan.kernels->spread, atoms, cells, charge);
  GoldenResult result = run_golden(plan, std::move(charge));
  result.atoms.resize(atoms.size());
  interpolate_atoms(plan.kernels->interpolation, atoms, cells, result.arrays[kPotentialArray], result.atoms);
  return result;
}

}  // namespace farsim
