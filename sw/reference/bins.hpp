#pragma once

#include <cstdint>
#include <vector>

#include "core/box.hpp"
#include "core/buckets.hpp"
#include "core/system.hpp"

namespace farsim {

/// The corners of the smallest rectangular box around the atoms.
std::array<Vec3, 2> bounds_of(const System& system);

/// Cell lists: the atoms, sorted into bins of about half the cutoff.
class Bins {
 public:
  Bins(const System& system, double cutoff);

  const Int3& size() const { return size_; }
  /// The bin that holds a wrapped fractional position.
  Int3 bin_at(const Vec3& fraction) const;
  /// The offsets of the bins that can hold atoms within the cutoff, with one of each opposite pair, and zero first. No
  /// offset has a negative z. They reach as many images of the cell as the cutoff does.
  const std::vector<Int3>& half_shell() const { return half_shell_; }

  /// Calls visit(atom, position) for the atoms of a bin, which may lie in an image of the cell.
  template <class Visit>
  void for_each_atom(const Int3& bin, Visit visit) const {
    Int3 home;
    Vec3 image;
    for (int axis : kAxes) {
      home[axis] = wrap_index(bin[axis], size_[axis]);
      image[axis] = static_cast<double>(bin[axis] - home[axis]) / size_[axis];
    }
    const Vec3 shift = cell_.cartesian(image);
    const std::size_t index = flat_index(home, size_);
    for (int at = atoms_.starts[index]; at < atoms_.starts[index + 1]; ++at) {
      visit(atoms_.order[at], positions_[at] + shift);
    }
  }

  /// Calls visit(atom, other, vector from other to atom) once for each pair, or image of one, that may be within the
  /// cutoff.
  template <class Visit>
  void for_each_pair(Visit visit) const {
    for_each_point(Box{{}, size_}, [&](const Int3& bin) {
      for (const Int3& offset : half_shell_) {
        for_each_atom(bin + offset, [&](int other, const Vec3& image) {
          for_each_atom(bin, [&](int atom, const Vec3& position) {
            if (offset != Int3{} || other > atom) visit(atom, other, position - image);
          });
        });
      }
    });
  }

 private:
  Cell cell_;
  Int3 size_;
  Buckets atoms_;
  std::vector<Vec3> positions_;  ///< Wrapped, in the order of atoms_.
  std::vector<Int3> half_shell_;
};

}  // namespace farsim
