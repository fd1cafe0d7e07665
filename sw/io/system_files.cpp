#include "io/system_files.hpp"

#include <filesystem>

#include "core/errors.hpp"
#include "io/dispersion.hpp"
#include "io/gromacs_preprocessor.hpp"

namespace farsim::io {

/// A file, and the frame of it that was read last.
class OpenFile {
 public:
  OpenFile(const std::string& path, ReadOptions options)
      : file_(path), format_(format_of(file_)), options_(std::move(options)), reader_(format_.open(file_, options_)) {}

  bool can_reach(const std::string& path, const ReadOptions& options, int frame) const {
    return path == file_.path() && options.atom_style == options_.atom_style &&
           options.exclusions == options_.exclusions && options.dispersion == options_.dispersion && frame >= frame_;
  }
  void read_on_to(int frame) {
    if (frame != frame_) contents_ = reader_(frame);
    frame_ = frame;
  }
  void finish() { file_.finish(); }

  const Contents& contents() const { return contents_; }
  const std::string& path() const { return file_.path(); }
  const Format& format() const { return format_; }
  std::string label() const {
    return fmt::format("{} ({})", std::filesystem::path(path()).filename().string(), format_.name);
  }

 private:
  TextFile file_;
  const Format& format_;
  ReadOptions options_;
  FrameReader reader_;
  int frame_ = -1;
  Contents contents_;
};

namespace {

/// Takes the file that was open, so that a failure leaves none half read.
std::unique_ptr<OpenFile> at_frame(std::unique_ptr<OpenFile> file, const std::string& path, const ReadOptions& options,
                                   int frame) {
  if (!file || !file->can_reach(path, options, frame)) {
    if (file) file->finish();
    file = std::make_unique<OpenFile>(path, options);
  }
  file->read_on_to(frame);
  return file;
}

void take_positions(Contents& contents, const std::string& path, const OpenFile& coordinates) {
  const Contents& frame = coordinates.contents();
  if (frame.positions.empty()) {
    throw InputError(fmt::format("{} ({}) has no positions: give it as --system, with {} as --coordinates",
                                 coordinates.path(), coordinates.format().name, coordinates.format().partner));
  }
  if (frame.positions.size() != contents.charges.size()) {
    throw InputError(fmt::format("{} has {} atoms, but {} has {}: they are of different systems, or one is truncated",
                                 path, contents.charges.size(), coordinates.path(), frame.positions.size()));
  }
  contents.positions = frame.positions;
  if (frame.cell) contents.cell = frame.cell;
  if (frame.cell || frame.no_cell.kind > contents.no_cell.kind) contents.no_cell = frame.no_cell;
}

}  // namespace

SystemFiles::SystemFiles() = default;
SystemFiles::~SystemFiles() = default;

Source SystemFiles::read(const SystemConfig& config) {
  ReadOptions options{config.atom_style, find_gromacs_include, false, config.exclusions, config.power == 6};
  charges_ = at_frame(std::move(charges_), *config.file, options, config.coordinates ? 0 : config.frame);
  const Format& format = charges_->format();
  Source source{charges_->contents(), charges_->label()};
  if (options.dispersion) take_c6_as_charges(source.contents, fmt::format("{} ({})", *config.file, format.name));
  if (source.contents.charges.empty()) {
    throw InputError(fmt::format("{} ({}) has no charges: give it as --coordinates, with {} as --system", *config.file,
                                 format.name, format.partner));
  }
  if (config.coordinates) {
    options.positions_only = true;
    options.dispersion = false;
    coordinates_ = at_frame(std::move(coordinates_), *config.coordinates, options, config.frame);
    take_positions(source.contents, *config.file, *coordinates_);
    source.description += " + " + coordinates_->label();
  } else if (source.contents.positions.empty()) {
    throw InputError(fmt::format("{} ({}) has no positions: give {} with --coordinates or system.coordinates",
                                 *config.file, format.name, format.partner));
  }
  if (config.frame > 0) source.description += fmt::format(", frame {}", config.frame);
  return source;
}

void SystemFiles::close() {
  if (charges_) charges_->finish();
  if (coordinates_) coordinates_->finish();
  charges_.reset();
  coordinates_.reset();
}

}  // namespace farsim::io
