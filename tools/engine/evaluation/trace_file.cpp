#include "evaluation/trace_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cmath>
#include <cstring>
#include <nlohmann/json.hpp>
#include <utility>

#include "core/errors.hpp"
#include "os/output_file.hpp"
#include "units/units.hpp"

namespace farsim {
namespace {

constexpr std::string_view kClosing = "\n]}\n";
constexpr std::size_t kBytesBetweenWrites = 16 * 1024;
constexpr int kCriticalPathProcess = 1;

int process_of(NodeId node) { return node + 2; }
std::string quoted_text(const std::string& text) { return nlohmann::json(text).dump(); }

std::string name_event(const char* kind, int process, int thread, const std::string& name) {
  return fmt::format(R"({{"ph":"M","name":"{}_name","pid":{},"tid":{},"args":{{"name":{}}}}})", kind, process, thread,
                     quoted_text(name));
}

/// The format counts microseconds, and Perfetto rounds a slice's start and its length to nanoseconds, each by itself.
/// With both ends rounded first, neighbours still meet. A slice that this leaves empty would show inside the next one,
/// so it gives no event.
std::string slice_event(int process, int thread, const std::string& name, Time start, Time end,
                        const std::string& more) {
  const double first_ns = std::round(to_ns(start)), last_ns = std::round(to_ns(end));
  if (last_ns == first_ns) return "";
  return fmt::format(R"({{"ph":"X","name":{},"pid":{},"tid":{},"ts":{:.3f},"dur":{:.3f}{}}})", quoted_text(name),
                     process, thread, first_ns / 1000, (last_ns - first_ns) / 1000, more);
}

}  // namespace

TraceFile::TraceFile(std::string path, const Torus& torus, const std::vector<NodeId>& nodes)
    : path_(std::move(path)), torus_(torus), watched_(torus.nodes()) {
  const OutputFile checks_the_path(path_);
  for (const NodeId node : nodes) watched_[node] = true;
}

TraceFile::~TraceFile() {
  try {
    if (has_events_ && !finished_) {
      emit_open_slices();
      write(true);
    }
  } catch (const InputError&) {
    // The run has already failed, with a message of its own.
  }
  if (descriptor_ >= 0) close(descriptor_);
}

void TraceFile::task_ran(NodeId node, std::size_t unit, const std::string& stage, Time start, Time finish) {
  const auto index = static_cast<int>(unit);
  add_slice({node, 1 + index}, unit_kinds()[unit]->name + " unit", {stage, start, finish}, false);
}

void TraceFile::link_busy(NodeId node, int axis, bool up, const std::string& stage, Time start, Time end) {
  const int thread = 1 + static_cast<int>(unit_kinds().size()) + 2 * axis + (up ? 0 : 1);
  add_slice({node, thread}, std::string(up ? "link +" : "link -") + kAxisNames[axis], {stage, start, end}, true);
}

void TraceFile::add_slice(const Track& track, const std::string& track_name, const Slice& slice, bool merge) {
  const auto [entry, is_new] = open_slices_.try_emplace(track, slice);
  if (is_new) {
    emit(name_event("process", process_of(track.first), 0, "node " + torus_.name_of(track.first)));
    return emit(name_event("thread", process_of(track.first), track.second, track_name));
  }
  Slice& open = entry->second;
  if (merge && open.end == slice.start && open.stage == slice.stage) {
    open.end = slice.end;
    return;
  }
  open.end = std::min(open.end, slice.start);  // A pipeline drains under its next task, and slices may not overlap.
  emit_slice(track, open);
  open = slice;
}

void TraceFile::emit_slice(const Track& track, const Slice& slice) {
  emit(slice_event(process_of(track.first), track.second, slice.stage, slice.start, slice.end, ""));
}

void TraceFile::emit_open_slices() {
  for (const auto& [track, slice] : open_slices_) emit_slice(track, slice);
  open_slices_.clear();
}

void TraceFile::finish(const RunRecord& record) {
  emit_open_slices();
  emit(name_event("process", kCriticalPathProcess, 0, "critical path"));
  emit(name_event("thread", kCriticalPathProcess, 1, "critical path"));
  for (const PathStep& step : record.critical_path) {
    const std::string details =
        fmt::format(R"(,"cat":"critical_path","args":{{"task":{},"node":"{}"}})",
                    quoted_text(record.stages[step.stage].stage.name), torus_.name_of(step.node));
    emit(slice_event(kCriticalPathProcess, 1, kDelayCauseNames[static_cast<std::size_t>(step.cause)], step.start,
                     step.end, details));
  }
  finished_ = true;
  write(true);
}

void TraceFile::emit(const std::string& event) {
  if (event.empty()) return;
  const bool first = !std::exchange(has_events_, true);
  pending_ += first ? "{\"displayTimeUnit\":\"ns\",\"traceEvents\":[\n" : ",\n";
  pending_ += event;
  if (first || pending_.size() >= kBytesBetweenWrites) write(false);
}

void TraceFile::write(bool last) {
  const auto fail = [&] {
    const std::string cause = std::strerror(errno);
    finished_ = true;
    // After a failed write, restore the last complete JSON document.
    const bool whole = seekable_ && offset_ > 0 && ftruncate(descriptor_, offset_) == 0 &&
                       pwrite(descriptor_, kClosing.data(), kClosing.size(), offset_) > 0;
    throw InputError(
        fmt::format("cannot write {}: {}{}", path_, cause, whole ? "; it holds the trace up to there" : ""));
  };
  if (descriptor_ < 0) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    struct stat status {};
    if (descriptor_ < 0 || fstat(descriptor_, &status) != 0) fail();
    seekable_ = S_ISREG(status.st_mode);
  }
  const auto events = std::ssize(pending_);
  if (seekable_ || last) pending_ += kClosing;
  for (std::size_t done = 0; done < pending_.size();) {
    const char* const data = pending_.data() + done;
    const std::size_t size = pending_.size() - done;
    const ssize_t written = seekable_ ? pwrite(descriptor_, data, size, offset_ + static_cast<off_t>(done))
                                      : ::write(descriptor_, data, size);
    if (written < 0) fail();
    done += written;
  }
  offset_ += events;
  pending_.clear();
}

}  // namespace farsim
