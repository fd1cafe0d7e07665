#pragma once

#include <bit>
#include <cstdint>

#include "program/link_times.hpp"

namespace farsim {

inline constexpr Time kNever = Time::max();

/// A port is a direction of travel: x up, x down, y up, y down, z up, z down.
inline constexpr int kPorts = 6;
inline constexpr int kVirtualChannels = 2;

/// A channel is one virtual channel of one port.
inline constexpr int kChannels = kPorts * kVirtualChannels;

constexpr int channel_of(int port, int vc) { return port * kVirtualChannels + vc; }
constexpr int opposite(int port) { return port ^ 1; }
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
  /// Dimension order: the first axis that has hops left. With none, it is a port along z.
  constexpr int port() const {
    const int axis = std::countr_zero(bits | 1U << 16) / 8;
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

/// Where a packet is on its way, in 16 bits.
class Leg {
 public:
  constexpr Leg() = default;
  constexpr Leg(unsigned hops, unsigned channel, unsigned next_port)
      : bits_(static_cast<std::uint16_t>(hops << 7 | channel << 3 | next_port)) {}

  constexpr int hops() const { return bits_ >> 7; }
  /// By which it came.
  constexpr unsigned channel() const { return bits_ >> 3 & 15U; }
  /// Path::port(), which a router needs sooner than it can work it out.
  constexpr unsigned next_port() const { return bits_ & 7U; }

 private:
  std::uint16_t bits_ = 0;
};

struct Packet {
  Time time{};  ///< When its head reaches the router that holds it.
  std::uint32_t tag = 0;
  std::uint32_t index = 0;  ///< Its place in the transfer.
  Path path;
  std::uint16_t bytes = 0;
  Leg leg;
  Time credit_wait{};  ///< So far: see CreditStalls.
};

/// Says that a slot of a channel's buffer is free again.
struct Credit {
  /// A channel's credits from each source come in the order of time.
  enum Source : std::uint32_t { kFromBuffer, kFromTap };

  Time time{};  ///< When it reaches the sender.
  std::uint32_t channel = 0;
  Source source = kFromBuffer;
};

}  // namespace farsim
