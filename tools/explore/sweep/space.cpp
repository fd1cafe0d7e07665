#include "sweep/space.hpp"

#include <fmt/core.h>

#include <set>

#include "core/errors.hpp"
#include "core/random.hpp"

namespace farsim {
namespace {

std::vector<Place> every_place(const Place& lengths, std::size_t count) {
  std::vector<Place> places(count, lengths);
  for (std::size_t index = 0; index < count; ++index) {
    std::size_t rest = index;
    for (std::size_t d = lengths.size(); d-- > 0; rest /= lengths[d]) places[index][d] = rest % lengths[d];
  }
  return places;
}

/// Each index is drawn by itself, so the space may be larger than any integer.
std::vector<Place> sampled_places(const Place& lengths, const Sample& sample) {
  Random random(sample.seed);
  std::set<Place> drawn;
  while (drawn.size() < sample.count) {
    Place place;
    for (const std::size_t length : lengths) place.push_back(random.bits() % length);
    drawn.insert(std::move(place));
  }
  return {drawn.begin(), drawn.end()};
}

}  // namespace

std::vector<std::string> Space::keys() const {
  std::vector<std::string> all;
  for (const Dimension& dimension : dimensions) {
    for (const Axis& axis : dimension) all.push_back(axis.key);
  }
  return all;
}

std::vector<Place> Space::places() const {
  Place lengths;
  double size = 1;
  for (const Dimension& dimension : dimensions) {
    lengths.push_back(dimension.front().values.size());
    size *= static_cast<double>(lengths.back());
  }
  if (sample && static_cast<double>(sample->count) < size) return sampled_places(lengths, *sample);
  if (size > kMaxSweepPoints) {
    throw InputError(
        fmt::format("the sweep has {:.10g} points; the limit is {}: shorten its axes, or draw from them with "
                    "[sweep.sample] count = N",
                    size, kMaxSweepPoints));
  }
  return every_place(lengths, static_cast<std::size_t>(size));
}

}  // namespace farsim
