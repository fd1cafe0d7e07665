// DCD trajectories of CHARMM, NAMD, LAMMPS, OpenMM and X-PLOR: Fortran records in the writer's byte order.

#include <algorithm>
#include <boost/endian/conversion.hpp>
#include <cmath>
#include <numbers>

#include "io/binary_formats.hpp"
#include "io/format.hpp"
#include "io/missing_frame.hpp"

namespace farsim::io {
namespace {

/// NAMD, LAMMPS, OpenMM and VMD all claim version 24. CHARMM's own later versions store the cell as a matrix.
constexpr int kLastVersionWithAngles = 25;
constexpr std::size_t kMostTitleBytes = 1 << 20;

/// The record holds a, gamma, b, beta, alpha, c, or else the lower triangle of a symmetric matrix of the edges.
std::optional<Cell> cell_of(const TextFile& file, const std::array<double, 6>& v, int version) {
  const Vec3 lengths{v[0], v[2], v[5]};
  Vec3 angles{v[4], v[3], v[1]};
  if (lengths == Vec3{} || lengths == Vec3{1, 1, 1}) return std::nullopt;
  if (version > kLastVersionWithAngles && angles != Vec3{90, 90, 90})
    return file.cell({Vec3{v[0], v[1], v[3]}, Vec3{v[1], v[2], v[4]}, Vec3{v[3], v[4], v[5]}});
  // All but the oldest writers store cosines. That of a right angle may have been taken in single precision.
  if (std::ranges::all_of(angles.values, [](double angle) { return std::abs(angle) <= 1; })) {
    for (double& angle : angles.values) angle = std::abs(angle) < 1e-7 ? 90 : std::acos(angle) * 180 / std::numbers::pi;
  }
  return file.cell(lengths, angles);
}

class DcdReader {
 public:
  explicit DcdReader(TextFile& file) : file_(file) {
    const std::optional<DcdLayout> layout = dcd_layout(file.upcoming());
    if (!layout) file.fail("the file does not start as a DCD file does");
    layout_ = *layout;
    read_record(kDcdHeaderBytes);
    if (!record_.starts_with("CORD")) file.fail("the DCD file holds velocities, and no positions");
    const auto control = [&](std::size_t index) { return number<std::int32_t>(record_, 1 + index); };
    stated_frames_ = control(0);
    const int fixed_atoms = control(8);
    version_ = control(19);  // X-PLOR has none, and lacks the three flags.
    has_cell_ = version_ != 0 && control(10) != 0;
    further_records_ = version_ == 0 ? 0 : (control(11) != 0 ? 1 : 0) + (control(12) != 0 ? 1 : 0);
    read_record(std::nullopt);  // The titles.
    read_record(4);
    atoms_ = file.atom_count(std::to_string(number<std::int32_t>(record_, 0)));
    if (fixed_atoms != 0) read_free_atoms(fixed_atoms);
    frame_ = 0;
  }

  Contents operator()(int frame) {
    for (; frame_ <= frame; ++frame_) {
      if (file_.at_end()) {
        if (frame_ < stated_frames_ || frame_ == 0) fail_for_cut();
        fail_for_missing_frame(file_, frame, frame_);
      }
      read_frame();
    }
    Contents contents;
    contents.positions = positions_;
    for (std::size_t atom = 0; atom < atoms_; ++atom) {
      if (!std::isfinite(norm(positions_[atom])))
        file_.fail("in frame {}, the position of atom {} is not finite", frame, atom + 1);
    }
    contents.note_missing_cell(file_, "has no cell");
    if (has_cell_) contents.read_cell([&] { return cell_of(file_, cell_, version_); });
    return contents;
  }

 private:
  template <class T>
  T number(std::string_view bytes, std::size_t index) const {
    using boost::endian::endian_load;
    using boost::endian::order;
    const auto* place = reinterpret_cast<const unsigned char*>(bytes.data()) + index * sizeof(T);
    return layout_.big_endian ? endian_load<T, sizeof(T), order::big>(place)
                              : endian_load<T, sizeof(T), order::little>(place);
  }

  [[noreturn]] void fail_for_cut() const {
    if (frame_ <= 0) file_.fail("the file ends before its first frame does: it is truncated");
    throw CutTrajectory(
        file_.at_place(fmt::format("the trajectory is cut short: its last whole frame is {}", frame_ - 1)));
  }

  std::size_t read_marker() {
    std::string bytes;
    if (!file_.read_bytes(layout_.marker_bytes, bytes)) fail_for_cut();
    return layout_.marker_bytes == 4 ? number<std::uint32_t>(bytes, 0) : number<std::uint64_t>(bytes, 0);
  }

  /// A record stands between two copies of its length.
  void read_record(std::optional<std::size_t> expected_bytes) {
    const std::size_t bytes = read_marker();
    if (expected_bytes ? bytes == *expected_bytes : bytes <= std::max(kMostTitleBytes, 8 * atoms_)) {
      if (!file_.read_bytes(bytes, record_)) fail_for_cut();
      if (read_marker() == bytes) return;
    }
    file_.fail("{} has a record of the wrong length: the file is damaged, or was copied as text or joined to another",
               frame_ < 0 ? "the header" : fmt::format("frame {}", frame_));
  }

  void read_free_atoms(std::int64_t fixed_atoms) {
    const auto atoms = static_cast<std::int64_t>(atoms_);
    if (fixed_atoms < 0 || fixed_atoms > atoms) file_.fail("the header fixes {} of {} atoms", fixed_atoms, atoms);
    read_record(4 * (atoms - fixed_atoms));
    free_atoms_.emplace();
    for (std::size_t i = 0; 4 * i < record_.size(); ++i) {
      const std::int64_t atom = number<std::int32_t>(record_, i);
      if (atom < 1 || atom > atoms) file_.fail("the header names atom {} of {}", atom, atoms);
      free_atoms_->push_back(atom - 1);
    }
  }

  /// Only the first frame holds the fixed atoms.
  void read_frame() {
    if (has_cell_) {
      read_record(sizeof cell_);
      for (std::size_t i = 0; i < cell_.size(); ++i) cell_[i] = number<double>(record_, i);
    }
    const bool has_all = frame_ == 0 || !free_atoms_;
    const std::size_t count = has_all ? atoms_ : free_atoms_->size();
    for (int axis : kAxes) {
      read_record(4 * count);
      positions_.resize(atoms_);
      for (std::size_t i = 0; i < count; ++i)
        positions_[has_all ? i : (*free_atoms_)[i]][axis] = number<float>(record_, i);
    }
    for (int i = 0; i < further_records_; ++i) read_record(std::nullopt);
  }

  TextFile& file_;
  DcdLayout layout_;
  int stated_frames_ = 0;  ///< Often wrong, since writers update it late or never.
  int version_ = 0;
  bool has_cell_ = false;
  int further_records_ = 0;  ///< CHARMM's fourth dimension and fluctuating charges.
  std::size_t atoms_ = 0;
  std::optional<std::vector<std::size_t>> free_atoms_;

  int frame_ = -1;  ///< The one to read next; negative within the header.
  std::string record_;
  std::array<double, 6> cell_{};
  std::vector<Vec3> positions_;
};

}  // namespace

const Format kDcd{"DCD", ".dcd", "a PSF, a prmtop or another file with its charges",
                  [](std::string_view start) { return dcd_layout(start).has_value(); },
                  [](TextFile& file, const ReadOptions&) -> FrameReader { return DcdReader(file); }};

}  // namespace farsim::io
