#include "tune/widths_search.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "settings/keys.hpp"

namespace farsim {
namespace {

constexpr Width kHeadroom = &PrecisionConfig::headroom_bits;
constexpr Width kSegments = &PrecisionConfig::table_segment_bits;
constexpr Width kDegree = &PrecisionConfig::table_degree;
constexpr Width kKernel = &PrecisionConfig::kernel_bits;
constexpr Width kTwiddle = &PrecisionConfig::twiddle_bits;

const Range& range_of(Width width) {
  return find_parameter(std::ranges::find(kWidthKeys, width, &WidthKey::width)->name).range;
}
int least(Width width) { return static_cast<int>(range_of(width).low); }
int most(Width width) { return static_cast<int>(range_of(width).high); }

bool is_free(const WidthsSpace& space, Width width) { return std::ranges::count(space.free, width) > 0; }

PrecisionConfig with(PrecisionConfig widths, Width width, int value) {
  widths.*width = value;
  return widths;
}

/// Headroom takes no area and only adds error, so it is not searched: it is set from the measured spare bits.
WidthsTrial try_widths(const WidthsSpace& space, const PrecisionConfig& widths) {
  WidthsTrial trial = space.measure(widths);
  if (!is_free(space, kHeadroom)) return trial;
  const auto refitted = [&] {
    const int headroom = std::clamp(trial.widths.headroom_bits - trial.spare_bits, least(kHeadroom), most(kHeadroom));
    return space.measure(with(widths, kHeadroom, headroom));
  };
  if (trial.spare_bits > 0) {
    const WidthsTrial tighter = refitted();
    return tighter.overflows() ? trial : tighter;
  }
  constexpr int kMostRaises = 3;
  for (int raise = 0; raise < kMostRaises && trial.overflows(); ++raise) trial = refitted();
  return trial;
}

/// Some changes to the best widths so far, and what they add to its area and to its squared error.
struct Move {
  PrecisionConfig widths;
  double area = 0;
  double variance = 0;
};

class Search {
 public:
  Search(const WidthsSpace& space, const WidthsTrial& start, double target)
      : space_(space), target_(target), best_(start) {
    for (const WidthKey& key : kWidthKeys) {
      if (key.width != kHeadroom && is_free(space, key.width)) searched_.push_back(key.width);
    }
  }

  WidthsTrial run() {
    share_out_the_error();
    while (trade()) {
    }
    return best_;
  }

 private:
  /// Finds the narrowest width within the limit by bisection, which assumes that the error falls as the width grows.
  WidthsTrial narrowest(WidthsTrial trial, Width width, double limit) const {
    for (int low = least(width); low < trial.widths.*width;) {
      const int middle = (low + trial.widths.*width) / 2;
      const WidthsTrial narrower = try_widths(space_, with(trial.widths, width, middle));
      if (narrower.meets(limit)) {
        trial = narrower;
      } else {
        low = middle + 1;
      }
    }
    return trial;
  }

  /// The fewest segments that serve this degree.
  std::optional<WidthsTrial> table_of_degree(int degree, double limit) const {
    PrecisionConfig widths = with(best_.widths, kDegree, degree);
    const bool segments_free = is_free(space_, kSegments);
    if (segments_free && degree < best_.widths.table_degree) widths.table_segment_bits = most(kSegments);
    const WidthsTrial trial = try_widths(space_, widths);
    if (!trial.meets(limit)) return std::nullopt;
    return segments_free ? narrowest(trial, kSegments, limit) : trial;
  }

  /// A first answer: each width in turn gets an equal share of the squared error.
  void share_out_the_error() {
    const double floor = best_.error * best_.error;
    const double share = (target_ * target_ - floor) / static_cast<double>(searched_.size());
    double variance = floor;
    for (const Width width : searched_) {
      variance += share;
      const double limit = std::min(target_, std::sqrt(variance));
      if (width != kDegree) {
        best_ = narrowest(best_, width, limit);
        continue;
      }
      for (int degree = best_.widths.table_degree - 1; degree >= least(kDegree); --degree) {
        const std::optional<WidthsTrial> trial = table_of_degree(degree, limit);
        if (!trial || !accept(*trial)) break;
      }
    }
  }

  /// The ways to change one width a little. Those that trade against each other directly change together.
  std::vector<PrecisionConfig> neighbours(Width width) const {
    const auto steps = [&](const PrecisionConfig& from, Width changed, std::initializer_list<int> changes) {
      std::vector<PrecisionConfig> all;
      for (const int change : changes) {
        const int value = from.*changed + change;
        if (value >= least(changed) && value <= most(changed)) all.push_back(with(from, changed, value));
      }
      return all;
    };
    std::vector<PrecisionConfig> all;
    if (width == kKernel && is_free(space_, kTwiddle)) {  // The FFT's multipliers are as wide as the wider of the two.
      for (const PrecisionConfig& kernel : steps(best_.widths, kKernel, {-1, 0, 1}))
        std::ranges::copy(steps(kernel, kTwiddle, {-1, 0, 1}), std::back_inserter(all));
    } else if (width == kSegments && is_free(space_, kDegree)) {
      all = steps(best_.widths, kSegments, {-1, 1});
      for (const PrecisionConfig& lower : steps(best_.widths, kDegree, {-1}))
        std::ranges::copy(steps(lower, kSegments, {0, 1, 2, 3}), std::back_inserter(all));
      for (const PrecisionConfig& higher : steps(best_.widths, kDegree, {1}))
        std::ranges::copy(steps(higher, kSegments, {-2, -1}), std::back_inserter(all));
    } else if (!(width == kTwiddle && is_free(space_, kKernel)) && !(width == kDegree && is_free(space_, kSegments))) {
      all = steps(best_.widths, width, {-2, -1, 1});
    }
    return all;
  }

  Move both(Move move, const Move& other) const {
    for (const Width width : searched_) move.widths.*width += other.widths.*width - best_.widths.*width;
    return {move.widths, move.area + other.area, move.variance + other.variance};
  }

  /// The moves that no other beats in both area and error, the smallest area first.
  static std::vector<Move> pareto_front(std::vector<Move> moves) {
    std::ranges::stable_sort(moves, {}, [](const Move& move) { return std::pair(move.area, move.variance); });
    std::vector<Move> front;
    for (const Move& move : moves) {
      if (front.empty() || move.variance < front.back().variance) front.push_back(move);
    }
    return front;
  }

  /// Measures each width's neighbours, and then the combinations that would be smallest if squared errors added up.
  bool trade() {
    const double area = space_.area(best_.widths);
    const double variance = best_.error * best_.error;
    std::vector<WidthsTrial> trials;
    std::vector<Move> front{{best_.widths}};
    for (const Width width : searched_) {
      std::vector<Move> combined = front;
      for (const PrecisionConfig& widths : neighbours(width)) {
        const WidthsTrial& trial = trials.emplace_back(try_widths(space_, widths));
        if (trial.overflows()) continue;
        const Move move{widths, space_.area(widths) - area, trial.error * trial.error - variance};
        for (const Move& earlier : front) combined.push_back(both(earlier, move));
      }
      front = pareto_front(combined);
    }

    // The prediction is rough. After each miss, ask for more margin.
    constexpr int kMostCombinations = 12;
    double allowed = 1.05 * target_ * target_;
    int tried = 0;
    for (const Move& move : front) {
      if (move.area >= 0 || tried == kMostCombinations) break;
      if (variance + move.variance > allowed) continue;
      if (trials.emplace_back(try_widths(space_, move.widths)).meets(target_)) break;
      allowed = (variance + move.variance) * (1 - 0.01 * ++tried);
    }
    bool improved = false;
    for (const WidthsTrial& trial : trials) improved = accept(trial) || improved;
    return improved;
  }

  bool accept(const WidthsTrial& trial) {
    if (!trial.meets(target_) || space_.area(trial.widths) >= space_.area(best_.widths)) return false;
    best_ = trial;
    return true;
  }

  const WidthsSpace& space_;
  double target_;
  WidthsTrial best_;
  std::vector<Width> searched_;
};

}  // namespace

WidthsTrial worse_of(const WidthsTrial& a, const WidthsTrial& b) {
  return {a.widths, std::max(a.error, b.error), std::min(a.spare_bits, b.spare_bits)};
}

std::vector<Width> open_widths(const Config& config, bool uses_fft) {
  std::vector<Width> open;
  for (const WidthKey& key : kWidthKeys) {
    if ((uses_fft || key.width != kTwiddle) && !config.user_keys.contains(key.name)) open.push_back(key.width);
  }
  return open;
}

WidthsTrial widest_trial(const WidthsSpace& space) {
  PrecisionConfig widths = space.given;
  for (const Width width : space.free) {
    if (width != kHeadroom) widths.*width = most(width);
  }
  return try_widths(space, widths);
}

WidthsTrial least_area_trial(const WidthsSpace& space, const WidthsTrial& start, double target) {
  return Search(space, start, target).run();
}

}  // namespace farsim
