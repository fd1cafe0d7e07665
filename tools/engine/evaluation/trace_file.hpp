#pragma once

#include <map>
#include <string>
#include <vector>

#include "program/device.hpp"

namespace farsim {

/// A timeline in the Trace Event format, for Perfetto: a process for each chosen node, with a track for each unit and
/// outgoing link, and one for the critical path.
///
/// It is written as the run goes. Each write ends with the closing brackets, which the next one overwrites, so the
/// file is valid JSON whenever the run is cut off. An existing file is untouched until the run's first event.
class TraceFile : public RunObserver {
 public:
  /// Throws InputError if the path cannot be written.
  TraceFile(std::string path, const Torus& torus, const std::vector<NodeId>& nodes);
  /// After a stall, the destructor writes out all events up to the stall.
  ~TraceFile() override;
  TraceFile(const TraceFile&) = delete;
  TraceFile& operator=(const TraceFile&) = delete;

  bool watches(NodeId node) const override { return watched_[node]; }
  void task_ran(NodeId node, std::size_t unit, const std::string& stage, Time start, Time finish) override;
  void link_busy(NodeId node, int axis, bool up, const std::string& stage, Time start, Time end) override;
  void finish(const RunRecord& record);

 private:
  using Track = std::pair<NodeId, int>;
  struct Slice {
    std::string stage;
    Time start;
    Time end;
  };

  void add_slice(const Track& track, const std::string& track_name, const Slice& slice, bool merge);
  void emit_slice(const Track& track, const Slice& slice);
  void emit_open_slices();
  void emit(const std::string& event);
  void write(bool last);

  std::string path_;
  Torus torus_;
  std::vector<bool> watched_;
  /// Each track's latest slice, held back because the next may extend it or cut it short.
  std::map<Track, Slice> open_slices_;
  std::string pending_;
  bool has_events_ = false;
  bool finished_ = false;
  int descriptor_ = -1;
  bool seekable_ = false;
  std::int64_t offset_ = 0;
};

}  // namespace farsim
