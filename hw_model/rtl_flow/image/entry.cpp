#include "image/entry.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/errors.hpp"

namespace farsim {

Entry& Entry::wrapped(std::int64_t value, int bits) {
  const std::uint64_t field = static_cast<std::uint64_t>(value) & ~std::uint64_t{0} >> (64 - bits);
  const int shift = bits_ % 64;
  if (shift == 0) pieces_.push_back(0);
  pieces_.back() |= field << shift;
  if (shift + bits > 64) pieces_.push_back(field >> (64 - shift));
  bits_ += bits;
  return *this;
}

void require_fit(std::int64_t value, int bits, const char* what) {
  if (value >> bits != 0) {
    throw InfeasibleError(
        fmt::format("the RTL node takes fewer than {} {}, and this run needs {}: use more nodes, or a smaller run",
                    std::int64_t{1} << bits, what, value));
  }
}

Entry& Entry::add(std::int64_t value, int bits, const char* what) {
  require_fit(value, bits, what);
  return wrapped(value, bits);
}

Entry& Entry::append(const Entry& other) {
  for (int bit = 0; bit < other.bits_; bit += 64)
    wrapped(static_cast<std::int64_t>(other.pieces_[bit / 64]), std::min(64, other.bits_ - bit));
  return *this;
}

void Entry::write_to(std::vector<HostWrite>& writes, HostTable table, std::int64_t index) const {
  for (std::size_t piece = pieces_.size(); piece-- > 0;)
    writes.push_back({host_address(table, index, piece), pieces_[piece]});
}

Entry access_to(std::int64_t base, Addresses addresses) {
  // The first size of step is the plain one. The second starts a row, and the third a plane.
  std::vector<std::int64_t> steps;
  std::array<std::int64_t, 3> starts{};
  for (std::size_t i = 1; i < addresses.size(); ++i) {
    const std::int64_t step = addresses[i] - addresses[i - 1];
    if (std::ranges::count(steps, step) == 0) steps.push_back(step);
    starts.at(std::ranges::find(steps, step) - steps.begin()) |= std::int64_t{1} << i;
  }
  steps.resize(3);
  Entry access;
  access.add(base + (addresses.empty() ? 0 : addresses[0]), 24, "words of memory");
  access.wrapped(steps[0], 24).wrapped(steps[1] - steps[0], 24).wrapped(steps[2] - steps[0], 24);
  return access.add(starts[1], 32).add(starts[2], 32).add(std::ssize(addresses), 6).flag(false);
}

Entry part_at(std::int64_t address, const Int3& part, const Int3& box, bool is_total, const Traversal& traversal) {
  const Strides strides = padded_strides(box, traversal);
  const std::array<std::int64_t, 2> lengths{part[0], std::int64_t{part[0]} * part[1]};
  Entry entry;
  entry.add(address, 24, "words of memory")
      .wrapped(strides[1] - part[0], 24)
      .wrapped(strides[2] - part[1] * strides[1], 24);
  entry.add(product(part), 20, "words in a message");
  for (const std::int64_t words : lengths) entry.add(words, 20);
  for (const std::int64_t words : lengths) entry.add(words > 0 ? (std::int64_t{1} << 40) / words + 1 : 0, 41);
  for (const std::int64_t words : lengths) {
    std::int64_t pattern = 0;
    for (std::int64_t bit = 0; words > 0 && bit < 32; bit += words) pattern |= std::int64_t{1} << bit;
    entry.add(pattern, 32);
  }
  return entry.flag(is_total);
}

}  // namespace farsim
