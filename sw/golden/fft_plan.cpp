// Quantizes a solver in k-space into five transforms: x, y, then z there and back around the gain, then y and x.
//
// The input is real, so only half of the spectrum is kept. With an even nx, the two real planes kx = 0 and kx = nx/2
// share column 0, which leaves exactly half as many complex lines as a complex transform has.
//
// The gain falls by orders of magnitude from line to line. So on the way back each z line, and each column of y lines,
// works in an LSB of its own, and its last pass shifts to the next stage's.

#include <cmath>

#include "golden/fft_passes.hpp"
#include "golden/solver_plan.hpp"

namespace farsim {
namespace {

/// Sums of gains, from which the expected size of an inverse transform's output follows.
struct GainSums {
  double squares = 0;
  double magnitudes = 0;

  void add(double gain) {
    squares += gain * gain;
    magnitudes += std::abs(gain);
  }
  double expected_size(const ChargeStatistics& charges) const {
    return charges.expected_size({0, std::sqrt(squares), magnitudes});
  }
};

class FftPlanner {
 public:
  FftPlanner(const Influence& influence, const SolverInputs& inputs)
      : influence_(influence),
        inputs_(inputs),
        precision_(inputs.precision),
        grid_(inputs.mesh.grid),
        packed_(grid_[0] % 2 == 0),
        columns_((grid_[0] + 1) / 2),
        lsb_(inputs.charge_grid_lsb) {
    measure_gains();
  }

  Int3 spectrum_size() const { return {2 * columns_, grid_[1], grid_[2]}; }
  double expected_potential() const { return whole_.expected_size(inputs_.charges); }
  double potential_lsb() const { return inputs_.potential_lsb.value_or(grid_lsb(expected_potential(), precision_)); }

  // The forward stages must be planned in order, since each starts from the LSB that the one before leaves in lsb_.

  TransformKernel forward_x() {
    TransformKernel kernel = x_transform();
    kernel.real_input = !packed_;
    PassList passes = butterflies(kernel.length, false);
    if (packed_) passes.emplace_back(FoldPass{});
    kernel.pass_lists = {scaled_forward(passes, 0)};
    return kernel;
  }

  TransformKernel forward_y() {
    TransformKernel kernel = empty_transform(1, grid_[1], precision_);
    kernel.pass_list_grid = {columns_, 1, 1};
    kernel.pass_lists.assign(columns_, scaled_forward(butterflies(grid_[1], false), 1));
    for (int column = 0; packed_ && column < columns_; ++column)
      kernel.pass_lists[column].push_back(separation(column, false));
    return kernel;
  }

  TransformKernel there_and_back_z() {
    TransformKernel kernel = empty_transform(2, grid_[2], precision_);
    kernel.pass_list_grid = {columns_, grid_[1], 1};
    const PassList forward = scaled_forward(butterflies(grid_[2], false), 2);
    const PassList inverse = butterflies(grid_[2], true);
    for_each_point(Box{{}, kernel.pass_list_grid}, [&](const Int3& line) {
      const GainSums& column = column_sums_[line[0]];
      const int shift = inverse.empty() ? 0 : finer_by(column, line_sums_[flat_index(line, kernel.pass_list_grid)]);
      PassList passes = forward;
      passes.push_back(gain_pass(line[0], line[1], std::ldexp(potential_lsb(), -column_shift(line[0]) - shift)));
      passes.insert(passes.end(), inverse.begin(), inverse.end());
      shift_of(passes.back()) += shift;
      kernel.pass_lists.push_back(std::move(passes));
    });
    return kernel;
  }

  TransformKernel inverse_y() const {
    TransformKernel kernel = empty_transform(1, grid_[1], precision_);
    kernel.pass_list_grid = {columns_, 1, 1};
    for (int column = 0; column < columns_; ++column) {
      PassList passes = butterflies(grid_[1], true);
      if (!passes.empty()) shift_of(passes.back()) = column_shift(column);
      if (packed_) passes.insert(passes.begin(), separation(column, true));
      kernel.pass_lists.push_back(std::move(passes));
    }
    return kernel;
  }

  TransformKernel inverse_x() const {
    TransformKernel kernel = x_transform();
    kernel.real_output = !packed_;
    PassList passes = butterflies(kernel.length, true);
    if (packed_) passes.insert(passes.begin(), FoldPass{.inverse = true});
    kernel.pass_lists = {passes};
    return kernel;
  }

 private:
  TransformKernel x_transform() const { return empty_transform(0, packed_ ? columns_ : grid_[0], precision_); }

  FftPass separation(int column, bool inverse) const {
    return column == 0 ? FftPass{separate_real_lines(grid_[1], inverse)} : IdlePass{};
  }

  PassList scaled_forward(PassList passes, int axis) {
    const double size = expected_charge_size(grid_, inputs_.tables, inputs_.charges, axis + 1);
    const int shift = passes.empty() ? 0 : shift_for(grid_lsb(size, precision_) / lsb_, ceil_log2(grid_[axis]));
    distribute_shift(passes, shift);
    lsb_ = std::ldexp(lsb_, shift);
    return passes;
  }

  /// The gain, with the inverse transform's normalization, and doubled where a column also stands for its mirror image.
  double gain(int kx, int ky, int kz) const {
    return influence_.gain[{kx, ky, kz}] * (packed_ || kx > 0 ? 2 : 1) / static_cast<double>(product(grid_));
  }

  /// The kx whose gain applies to a line. In a packed grid, column 0 holds both kx = 0 and kx = nx/2.
  int kx_of(int column, int ky) const { return packed_ && column == 0 && 2 * ky > grid_[1] ? columns_ : column; }
  bool holds_two_lines(int column, int ky) const { return packed_ && column == 0 && (ky == 0 || 2 * ky == grid_[1]); }

  void measure_gains() {
    column_sums_.resize(columns_);
    for_each_point(Box{{}, {columns_, grid_[1], 1}}, [&](const Int3& line) {
      GainSums& own = line_sums_.emplace_back();
      for (int kz = 0; kz < grid_[2]; ++kz) {
        double size = std::abs(gain(kx_of(line[0], line[1]), line[1], kz));
        if (holds_two_lines(line[0], line[1])) size += std::abs(gain(columns_, line[1], kz));
        for (GainSums* sums : {&own, &column_sums_[line[0]], &whole_}) sums->add(size);
      }
    });
  }

  int finer_by(const GainSums& whole, const GainSums& part) const {
    constexpr int kMostBits = 16;  // Scaling a smaller part up further saves too little noise for a longer shifter.
    return shift_for(whole.expected_size(inputs_.charges) / part.expected_size(inputs_.charges), kMostBits);
  }
  int column_shift(int column) const { return grid_[1] == 1 ? 0 : finer_by(whole_, column_sums_[column]); }

  FftPass gain_pass(int column, int ky, double output_lsb) const {
    const bool two_lines = holds_two_lines(column, ky);
    std::vector<double> first;
    std::vector<double> second;
    double peak = 0;
    for (int kz = 0; kz < grid_[2]; ++kz) {
      first.push_back(gain(kx_of(column, ky), ky, kz) * lsb_ / output_lsb);
      second.push_back(two_lines ? gain(columns_, ky, kz) * lsb_ / output_lsb : 0);
      peak = std::max({peak, std::abs(first.back()), std::abs(second.back())});
    }
    const int bits = precision_.kernel_bits;
    const int shift = shift_for(static_cast<double>(largest_word(bits)) / peak, precision_.grid_bits + bits);
    const auto word = [&](double value) { return quantize(std::ldexp(value, shift), bits); };
    if (!two_lines) {
      GainPass pass{.gains = {}, .shift = shift};
      for (const double value : first) pass.gains.push_back(word(value));
      return pass;
    }
    // The line is A + iB: g A + i h B = (g + h)/2 times it, plus (g - h)/2 times its mirrored conjugate.
    MirrorPass pass{.direct = {}, .mirrored = {}, .shift = shift};
    for (int kz = 0; kz < grid_[2]; ++kz) {
      pass.direct.push_back({word((first[kz] + second[kz]) / 2), 0});
      pass.mirrored.push_back({word((first[kz] - second[kz]) / 2), 0});
    }
    return pass;
  }

  const Influence& influence_;
  const SolverInputs& inputs_;
  const PrecisionConfig& precision_;
  Int3 grid_;
  bool packed_;
  int columns_;
  double lsb_;  ///< The LSB of the latest forward stage's output.
  std::vector<GainSums> line_sums_;
  std::vector<GainSums> column_sums_;
  GainSums whole_;
};

/// Adds the transforms as a chain from `input` to `last`, with one new array between them for each name.
void add_chain(std::vector<TransformKernel> chain, ArrayId input, ArrayId last, const std::vector<std::string>& names,
               const Int3& size, Plan& plan, KernelSet& kernels) {
  for (std::size_t i = 0; i < chain.size(); ++i) {
    const ArrayId output = i < names.size() ? plan.add_array(names[i], size) : last;
    plan.stages.emplace_back(TransformStage{static_cast<int>(kernels.transforms.size()), input, output});
    kernels.transforms.push_back(std::move(chain[i]));
    input = output;
  }
}

}  // namespace

double expected_potential(const Influence& influence, const SolverInputs& inputs) {
  return FftPlanner(influence, inputs).expected_potential();
}

double plan_solver(const Influence& influence, const SolverInputs& inputs, Plan& plan, KernelSet& kernels) {
  FftPlanner planner(influence, inputs);
  add_chain(
      {planner.forward_x(), planner.forward_y(), planner.there_and_back_z(), planner.inverse_y(), planner.inverse_x()},
      inputs.charge, inputs.potential,
      {"spectrum after x", "spectrum after y", "spectrum after gain and z", "spectrum after inverse y"},
      planner.spectrum_size(), plan, kernels);
  return planner.potential_lsb();
}

Plan make_complex_fft_plan(const Int3& grid, const PrecisionConfig& precision) {
  std::vector<TransformKernel> chain;
  for (int axis : kAxes) {
    TransformKernel kernel = empty_transform(axis, grid[axis], precision);
    kernel.pass_lists = {butterflies(grid[axis], false)};
    distribute_shift(kernel.pass_lists[0], ceil_div(ceil_log2(grid[axis]), 2));
    chain.push_back(std::move(kernel));
  }
  const Int3 size{2 * grid[0], grid[1], grid[2]};
  const auto kernels = std::make_shared<KernelSet>();
  Plan plan;
  plan.grid_bits = precision.grid_bits;
  plan.kernels = kernels;
  plan.arrays = {{"input", size}, {"spectrum", size}};
  add_chain(std::move(chain), kChargeArray, kPotentialArray, {"spectrum after x", "spectrum after y"}, size, plan,
            *kernels);
  return plan;
}

int total_shift(const Plan& complex_fft) {
  int shift = 0;
  for (const TransformKernel& kernel : complex_fft.kernels->transforms) {
    for (const FftPass& pass : kernel.pass_lists[0]) shift += std::get<ButterflyPass>(pass).shift;
  }
  return shift;
}

}  // namespace farsim
