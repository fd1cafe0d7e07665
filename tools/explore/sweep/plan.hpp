#pragma once

#include <functional>
#include <map>
#include <memory>

#include "settings/load.hpp"
#include "sweep/keys.hpp"
#include "sweep/space.hpp"

namespace farsim {

/// One of the systems that a sweep reads.
struct SweepInput {
  SystemConfig config;
  Key key;
  std::string description;
  std::shared_ptr<const System> kept;  ///< Null once the kept ones fill their share of memory.

  /// Throws InputError if it had to read the files again, and they have changed.
  std::shared_ptr<const System> system() const;
};

struct Point {
  Place place;
  std::size_t input = 0;
  Key key;
  bool tuned = false;
  /// Of the work that it shares with points on other hardware: its shortlist if it is tuned, else its errors.
  Key family;
  std::string refusal;  ///< Why the design cannot work, if that shows without running it. Then it has no keys.
};

/// Every point of a sweep, checked and named. The constructor throws InputError for bad input at any point.
class SweepPlan {
 public:
  explicit SweepPlan(ConfigSources sources);

  const Space& space() const { return space_; }
  const std::vector<Point>& points() const { return points_; }
  const std::vector<SweepInput>& inputs() const { return inputs_; }
  /// From reading the inputs, each once.
  const std::vector<std::string>& warnings() const { return warnings_; }

  /// Not resolved.
  Config config_of(const Point& point) const;
  /// One for each of space().keys().
  std::vector<Value> values_of(const Point& point) const;

  /// Also refuses the points whose tables cannot be built or whose layout does not fit. A run finds those by itself.
  void check_methods();

 private:
  using InputVisitor =
      std::function<void(SweepInput&, const std::shared_ptr<const System>&, const std::vector<Point*>&)>;

  /// In an order that reads each trajectory in one pass.
  void for_each_input(const InputVisitor& visit);
  void refuse_overrides() const;
  /// `sources_`, with the point's preset and included file.
  ConfigSources sources_of(const Point& point) const;
  void load_base(const Point& point);
  std::size_t input_for(const Config& config);
  void name_point(Point& point, const Config& config, const System& system) const;

  ConfigSources sources_;
  Space space_;
  /// The configs before the axes' values, by machine and files. Only with those values must they work.
  std::map<std::pair<std::optional<std::string>, std::vector<std::string>>, Config> bases_;
  std::vector<SweepInput> inputs_;
  std::map<std::string, std::size_t> input_by_settings_;
  std::vector<std::string> warnings_;
  std::vector<Point> points_;
};

}  // namespace farsim
