#include <algorithm>
#include <nlohmann/json.hpp>

#include "boundary.hpp"
#include "evaluation/result_fields.hpp"
#include "evaluation_state.hpp"
#include "golden/convert.hpp"

namespace farsim {
namespace {

template <class T>
const T& requested(const std::optional<T>& value, const char* message) {
  if (!value) throw Error(Error::Kind::bad_input, message);
  return *value;
}

constexpr const char* kFarOnly = "this evaluation was of the far part alone";
constexpr const char* kNoVirial = "this evaluation was not asked for the virial";
constexpr const char* kNoPotentials = "this evaluation was not asked for the potentials";

/// The command's two documents in one, since here a machine's result may have a virial, and the golden model's has
/// bits.
Json document_of(const Result& result, bool has_virial) {
  const auto is_wanted = [&](const ResultField& field) {
    const bool of_golden = result.bits && (field.name.starts_with("check.") || field.name.starts_with("error.") ||
                                           field.name == "wall_seconds.golden");
    return field.of != ResultField::Of::machine || result.machine || of_golden;
  };
  Json document = document_for(result.config);
  document.update(fields_where(result, is_wanted));
  if (!has_virial) document["virial"] = document["pressure_bar"] = nullptr;
  return document;
}

}  // namespace

inline namespace v1 {

Evaluation::Evaluation(std::shared_ptr<const State> state) : state_(std::move(state)) {}

double Evaluation::energy() const { return requested(state_->whole, kFarOnly).energy; }
const std::vector<Vector>& Evaluation::forces() const { return requested(state_->whole, kFarOnly).forces; }
const Matrix& Evaluation::virial() const { return requested(requested(state_->whole, kFarOnly).virial, kNoVirial); }
const std::vector<double>& Evaluation::potentials() const {
  return requested(requested(state_->whole, kFarOnly).potentials, kNoPotentials);
}

double Evaluation::far_energy() const { return state_->far.energy; }
const std::vector<Vector>& Evaluation::far_forces() const { return state_->far.forces; }
const Matrix& Evaluation::far_virial() const { return requested(state_->far.virial, kNoVirial); }
const std::vector<double>& Evaluation::far_potentials() const {
  return requested(state_->far.potentials, kNoPotentials);
}

std::string Evaluation::json() const {
  return with_public_errors([&] {
    Result result = state_->result;
    if (result.bits) result.bits->digest = *digest();
    return json_text(document_of(result, state_->whole && state_->whole->virial));
  });
}

const std::vector<std::string>& Evaluation::warnings() const { return state_->result.verdict.warnings; }

std::optional<std::string> Evaluation::digest() const {
  if (!state_->words.empty()) return digest_of(state_->words);
  return state_->result.bits ? std::optional(state_->result.bits->digest) : std::nullopt;
}

std::optional<double> Evaluation::total_ns() const {
  return state_->of_machine([](const MachineResults& run) { return to_ns(run.record.total); });
}
std::optional<std::int64_t> Evaluation::total_cycles() const {
  const Clock clock(state_->result.config.machine.clock_ghz);
  return state_->of_machine([&](const MachineResults& run) { return clock.cycles_in(run.record.total); });
}
std::optional<double> Evaluation::grid_ns() const {
  return state_->of_machine([](const MachineResults& run) { return to_ns(run.grid_time()); });
}
std::optional<std::int64_t> Evaluation::grid_rounds() const {
  return state_->of_machine([](const MachineResults& run) { return run.record.depth.rounds; });
}
std::optional<std::int64_t> Evaluation::grid_hops() const {
  return state_->of_machine([](const MachineResults& run) { return run.record.depth.hops; });
}
std::optional<std::int64_t> Evaluation::packet_hops() const {
  return state_->of_machine([](const MachineResults& run) { return run.record.packet_hops; });
}
std::optional<std::int64_t> Evaluation::bytes() const {
  return state_->of_machine([](const MachineResults& run) { return run.record.bytes; });
}
std::optional<double> Evaluation::virial_ns() const {
  return state_->virial_time ? std::optional(to_ns(*state_->virial_time)) : std::nullopt;
}

}  // namespace v1
}  // namespace farsim
