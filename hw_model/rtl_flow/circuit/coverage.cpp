#include "circuit/coverage.hpp"

#include <sstream>

namespace farsim {
namespace {

/// A record is C '<1>key<2>value<1>key<2>value...' count.
std::string field(const std::string& record, const std::string& key) {
  const std::size_t start = record.find('\1' + key + '\2') + key.size() + 2;
  return record.substr(start, record.find_first_of("\1'", start) - start);
}

}  // namespace

void Coverage::add(const std::string& records) {
  std::istringstream lines(records);
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with("C '")) continue;
    const std::string point =
        field(line, "f") + ":" + field(line, "l") + ":" + field(line, "n") + " " + field(line, "o");
    reached_[point] |= !line.ends_with(" 0");
  }
}

void Coverage::add(const Coverage& other) {
  for (const auto& [point, reached] : other.reached_) reached_[point] |= reached;
}

std::vector<std::string> Coverage::missed() const {
  std::vector<std::string> points;
  for (const auto& [point, reached] : reached_) {
    if (!reached) points.push_back(point);
  }
  return points;
}

double Coverage::percent() const {
  return points() == 0 ? 0 : 100 - 100 * static_cast<double>(missed().size()) / static_cast<double>(points());
}

}  // namespace farsim
