#include "fixed/subgrid.hpp"

#include <fmt/core.h>

#include "core/errors.hpp"

namespace farsim {

void Subgrid::reset(const Int3& period, const Box& box, int bits) {
  period_ = period;
  box_ = box;
  words_.reset(box.points(), bits);
}

void Subgrid::throw_outside(int axis, int coordinate) const {
  throw CheckError(fmt::format("an access at {} = {} lies outside the memory reserved for it, {} to {}",
                               kAxisNames[axis], coordinate, box_.origin[axis], box_.end(axis) - 1));
}

template <class Visit>
void Subgrid::walk(const Box& part, const Strides& strides, Visit visit) const {
  if (part.empty()) return;
  const auto start_along = [&](int axis) {
    const int offset = place(axis, part.origin[axis]);
    if (box_.size[axis] < period_[axis] && offset + part.size[axis] > box_.size[axis])
      throw_outside(axis, part.end(axis) - 1);
    return offset;
  };
  const Int3 start{start_along(0), start_along(1), start_along(2)};
  const Int3 held = box_.size;
  const Int3 count = part.size;
  const Strides step = strides;
  const auto next = [&](int offset, int axis) { return offset + 1 == held[axis] ? 0 : offset + 1; };
  for (int z = 0, own_z = start[2]; z < count[2]; ++z, own_z = next(own_z, 2)) {
    for (int y = 0, own_y = start[1]; y < count[1]; ++y, own_y = next(own_y, 1)) {
      const std::size_t row = flat_index({0, own_y, own_z}, held);
      std::int64_t dense = y * step[1] + z * step[2];
      for (int left = count[0], own_x = start[0]; left > 0; own_x = 0) {
        const int run = std::min(left, held[0] - own_x);
        for (std::size_t own = row + own_x; own < row + own_x + run; ++own, dense += step[0]) visit(own, dense);
        left -= run;
      }
    }
  }
}

void Subgrid::read(const Box& part, Word* dense, const Strides& strides) const {
  words_.with_storage([&](const auto* stored) {
    walk(part, strides, [stored, dense](std::size_t own, std::int64_t other) { dense[other] = stored[own]; });
  });
}

void Subgrid::write(const Box& part, const Word* dense, const Strides& strides, WriteMode mode) {
  const int bits = words_.bits();
  const Word kept = mode == WriteMode::accumulate ? -1 : 0;
  words_.with_storage([&]<class Stored>(Stored* stored) {
    walk(part, strides, [stored, dense, bits, kept](std::size_t own, std::int64_t other) {
      stored[own] = static_cast<Stored>(wrapped_sum(stored[own] & kept, dense[other], bits));
    });
  });
}

void Subgrid::pack(const Box& part, WordArray& packed) const {
  packed.reset(part.points(), words_.bits());
  pack_at(part, packed, 0);
}

void Subgrid::pack_at(const Box& part, WordArray& packed, std::size_t start) const {
  words_.with_storage([&](const auto* stored) {
    packed.with_storage([&]<class Stored>(Stored* all) {
      walk(part, x_fastest(part.size), [stored, out = all + start](std::size_t own, std::int64_t other) {
        out[other] = static_cast<Stored>(stored[own]);
      });
    });
  });
}

void Subgrid::unpack(const Box& part, const WordArray& packed, std::uint32_t first, std::uint32_t count, WriteMode mode,
                     std::size_t start) {
  if (count == 0) return;
  const auto width = static_cast<std::uint32_t>(part.size[0]);
  const auto height = static_cast<std::uint32_t>(part.size[1]);
  const int bits = words_.bits();
  const std::uint32_t row = first / width;
  int x = static_cast<int>(first % width);
  int y = static_cast<int>(row % height);
  int z = static_cast<int>(row / height);
  words_.with_storage([&]<class Stored>(Stored* stored) {
    packed.with_storage([&](const auto* all) {
      const auto* in = all + start + first;
      for (int left = static_cast<int>(count); left > 0;) {
        const int own_x = place(0, part.origin[0] + x);
        const Int3 own{own_x, place(1, part.origin[1] + y), place(2, part.origin[2] + z)};
        const int run = std::min({left, part.size[0] - x, box_.size[0] - own_x});
        Stored* const words = stored + flat_index(own, box_.size);
        // The old word is seldom in the cache, so it is read only to accumulate.
        for (int i = 0; i < run; ++i) {
          words[i] = static_cast<Stored>(wrapped_sum(mode == WriteMode::accumulate ? words[i] : 0, in[i], bits));
        }
        in += run;
        left -= run;
        x += run;
        if (x < part.size[0]) continue;
        x = 0;
        y = y + 1 == part.size[1] ? 0 : y + 1;
        z += y == 0 ? 1 : 0;
      }
    });
  });
}

}  // namespace farsim
