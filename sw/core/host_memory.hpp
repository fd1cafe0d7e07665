#pragma once

#include <cstdint>
#include <string_view>

namespace farsim {

/// How much more this process may allocate: the least that physical memory, its control group and its limits leave.
std::int64_t memory_left();

/// Throws InputError, with both figures, if `bytes` more would not fit. `what` is the subject of "... needs about".
void require_memory(std::int64_t bytes, std::string_view what);

/// Call it before making arrays of `bytes`. Large ones cannot use what the heap has freed, so that goes back to the
/// system.
void make_room_for(std::int64_t bytes);

}  // namespace farsim
