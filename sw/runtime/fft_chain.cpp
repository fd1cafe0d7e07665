#include "runtime/fft_chain.hpp"

#include <algorithm>

namespace farsim {
namespace {

bool gives_zeros(const FftPass& pass) {
  const auto is_zero = [](const auto& factor) { return factor == std::remove_cvref_t<decltype(factor)>{}; };
  if (const auto* gain = std::get_if<GainPass>(&pass)) return std::ranges::all_of(gain->gains, is_zero);
  const auto* mirror = std::get_if<MirrorPass>(&pass);
  return mirror && std::ranges::all_of(mirror->direct, is_zero) && std::ranges::all_of(mirror->mirrored, is_zero);
}

}  // namespace

FftChain::FftChain(const Plan& plan, const TransformStage& first) : plan_(plan), stages_{first} {
  for (const TransformStage& next : plan.stages_of_kind<TransformStage>()) {
    if (next.input == stages_.back().output) stages_.push_back(next);
  }
  for (int step = 0; step < steps(); ++step) {
    if (axis(step) == 2 && awaits_inverse(step, 0)) measure_reaches(kernel(step));
  }
}

void FftChain::measure_reaches(const TransformKernel& kernel) {
  rows_ = kernel.pass_list_grid[1];
  reaches_ = {0};
  for_each_point(Box{{}, kernel.pass_list_grid}, [&](const Int3& line) {
    if (std::ranges::any_of(kernel.passes_of(line), gives_zeros)) return;
    if (line[0] >= std::ssize(reaches_)) reaches_.resize(line[0] + 1);
    reaches_[line[0]] = std::max(reaches_[line[0]], std::min(line[1], rows_ - line[1]));
  });
}

bool FftChain::awaits_inverse(int step, int axis) const {
  bool before = false;
  bool after = false;
  for (int other = 0; other < steps(); ++other) {
    if (this->axis(other) == axis) (other < step ? before : after) = true;
  }
  return before && after;
}

Box FftChain::live_words(int step) const {
  Box words{{}, plan_.arrays[step < steps() ? stages_[step].input : stages_.back().output].size};
  if (awaits_inverse(step, 0)) words.size[0] = 2 * static_cast<int>(reaches_.size());
  return awaits_inverse(step, 1) ? with_interval(words, 1, live_rows(interval_of(words, 0))) : words;
}

Interval FftChain::live_rows(const Interval& words) const {
  int reach = 0;
  for (int column = words.first / 2; column < words.end() / 2; ++column) reach = std::max(reach, reaches_[column]);
  return within_period({-reach, 2 * reach + 1}, rows_);
}

}  // namespace farsim
