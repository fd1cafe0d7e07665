#pragma once

#include <string>

#include "units/unit.hpp"

namespace farsim {

/// The driver of an RTL unit. For a mismatch, it tells how a value of its latest tasks came about: the cycle, the lane
/// and the operands. Their memory must still be there.
class RtlUnit : public Unit {
 public:
  virtual std::string origin_of_word(BufferId /*buffer*/, std::size_t /*index*/) const { return kUntraced; }
  virtual std::string origin_of_sum(int /*kernel*/, std::size_t /*index*/) const { return kUntraced; }
  virtual std::string origin_of_result(std::size_t /*atom*/) const { return kUntraced; }

 protected:
  static constexpr const char* kUntraced = "which the driver cannot trace to one cycle";
};

}  // namespace farsim
