#pragma once

#include "io/format.hpp"

namespace farsim::io {

Cell replicated(const Cell& cell, const Int3& copies);

/// Copies of a periodic system, one after the other with x running fastest, in a cell that holds them all.
/// A bond, site or exclusion joins each copy of its first atom to the nearest copy of its second.
Contents replicated(const Contents& unit, const Int3& copies);

}  // namespace farsim::io
