#pragma once

// The formats of rtl/node/node_pkg.sv, as the host writes them. docs/node.md describes them.

#include <vector>

#include "memory/banks.hpp"

namespace farsim {

enum class HostTable : std::uint8_t {
  control,
  words,
  counters,
  waiters,
  jobs,
  descriptors,
  arrivals,
  taps,
  fft_code,
  fft_factors,
  weights,
  atoms,
  results
};
enum class Runner : std::uint8_t { spread, interpolate, convolution, fft, adder, sender, none = 7 };
inline constexpr int kRunners = 6;

constexpr std::uint32_t host_address(HostTable table, std::int64_t index, std::size_t piece = 0) {
  return static_cast<std::uint32_t>(static_cast<std::size_t>(table) << 28 | piece << 24 | index);
}

struct HostWrite {
  std::uint32_t address = 0;
  std::uint64_t data = 0;
};

/// Throws InfeasibleError if the value, which is a count of `what`, does not fit.
void require_fit(std::int64_t value, int bits, const char* what = "entries in a table");

/// An entry of a table, which grows from its lowest bit.
class Entry {
 public:
  /// Keeps the value's low bits, as for a signed word or a step between addresses.
  Entry& wrapped(std::int64_t value, int bits);
  /// The value must fit: see require_fit().
  Entry& add(std::int64_t value, int bits, const char* what = "entries in a table");
  Entry& flag(bool value) { return wrapped(value ? 1 : 0, 1); }
  Entry& append(const Entry& other);

  /// The writes that store it.
  void write_to(std::vector<HostWrite>& writes, HostTable table, std::int64_t index) const;

  auto operator<=>(const Entry&) const = default;  // NOLINT(modernize-use-nullptr): a fault of clang-tidy 14

 private:
  std::vector<std::uint64_t> pieces_;
  int bits_ = 0;
};

/// An access to these words of the box at `base`. They must fit one: see words_in_one_access().
Entry access_to(std::int64_t base, Addresses addresses);

/// Where a message's words lie in a box of that size. `address` is the first one's.
Entry part_at(std::int64_t address, const Int3& part, const Int3& box, bool is_total, const Traversal& traversal = {});

}  // namespace farsim
