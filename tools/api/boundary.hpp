#pragma once

// Where the public types meet the internal ones, which may change.

#include <farsim/farsim.hpp>
#include <new>
#include <stdexcept>

#include "config/config.hpp"
#include "core/errors.hpp"
#include "core/system.hpp"

namespace farsim {
inline namespace v1 {

struct Access {
  static Config config_of(const Settings& settings);
  static int threads_of(const Settings& settings);
};

}  // namespace v1

/// Calls `work`, and turns whatever it throws into the public one.
template <class Work>
auto with_public_errors(Work work) try {
  return work();
} catch (const Error&) {
  throw;
} catch (const InfeasibleError& error) {
  throw Error(Error::Kind::infeasible, error.what());
} catch (const InputError& error) {
  throw Error(Error::Kind::bad_input, error.what());
} catch (const CheckError& error) {
  throw Error(Error::Kind::check_failed, error.what());
} catch (const std::bad_alloc&) {
  throw Error(Error::Kind::bad_input, "this computer ran out of memory");
} catch (const std::length_error&) {
  throw Error(Error::Kind::bad_input, "this would not fit in any computer's memory");
} catch (const std::exception& error) {
  throw Error(Error::Kind::check_failed, std::string("internal error: ") + error.what());
}

/// Whether a request holds any of these flags.
constexpr bool has_any(Request request, Request flags) {
  return (static_cast<unsigned>(request) & static_cast<unsigned>(flags)) != 0;
}

std::vector<Vector> to_public(const std::vector<Vec3>& vectors);
Matrix to_public(const std::array<Vec3, 3>& rows);
Cell to_cell(const Matrix& edges);
/// `kind` names the pair in the message.
AtomPair checked_pair(std::size_t a, std::size_t b, std::size_t atoms, const char* kind);
/// Checked as a file's would be.
System to_internal(const MolecularSystem& system);

}  // namespace farsim
