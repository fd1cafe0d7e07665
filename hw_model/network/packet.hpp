#pragma once

#include <bit>
#include <cstdint>

#include "program/link_times.hpp"

namespace farsim {

inline constexpr Time kNever = Time::max();

/// A port is a direction of travel: x up, x down, y up, y down, z up, z down.
inline constexpr int kPorts = 6;
inline constexpr int kVirtualChannels = 2;

constexpr int port_along(int axis, bool up) { return 2 * axis + (up ? 0 : 1); }
constexpr int axis_of(int port) { return port / 2; }
constexpr bool leads_up(int port) { return port % 2 == 0; }

/// The routing field of a header, which the sender fills in and each link counts down. The RTL has the same layout.
///
/// | Bits   | Meaning |
/// | 0..23  | hops left along x, y and z, a byte each |
/// | 24..26 | for each axis, whether they go down |
/// | 28     | multicast: every node on the way takes a copy |
struct Path {
  static constexpr int kDownShift = 24;
  static constexpr std::uint32_t kMulticast = 1U << 28;

  std::uint32_t bits = 0;

  static constexpr Path leg(int axis, bool up, int hops) {
    return {static_cast<std::uint32_t>(hops) << (8 * axis) | (up ? 0U : 1U) << (kDownShift + axis)};
  }
  /// Dimension order: the first axis that has hops left. There must be one.
  constexpr int port() const {
    const int axis = std::countr_zero(bits) / 8;
    return 2 * axis + static_cast<int>(bits >> (kDownShift + axis) & 1U);
  }
  /// The hops left along an axis, negative if they go down.
  constexpr int steps_along(int axis) const {
    return static_cast<int>(bits >> (8 * axis) & 0xFFU) * ((bits >> (kDownShift + axis) & 1U) != 0 ? -1 : 1);
  }
  constexpr Path after_hop(int axis) const { return {bits - (1U << (8 * axis))}; }
  /// The other way round, along the axes whose bits are set.
  constexpr Path reversed(unsigned axes) const { return {bits ^ axes << kDownShift}; }
  constexpr bool has_arrived() const { return (bits & ((1U << kDownShift) - 1)) == 0; }
  constexpr bool is_multicast() const { return (bits & kMulticast) != 0; }
};

struct Packet {
  Time time{};  ///< When its head reaches the router that holds it.
  std::uint32_t tag = 0;
  std::uint32_t index = 0;  ///< Its place in the transfer.
  Path path;
  std::uint16_t bytes = 0;
  std::uint16_t hops = 0;
  Time credit_wait{};  ///< So far: see CreditStalls.
};

}  // namespace farsim
