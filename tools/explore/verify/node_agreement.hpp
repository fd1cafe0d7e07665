#pragma once

// The model beside a machine of RTL nodes, on random designs: what `farsim bench node` does.

#include "circuit/rtl_sources.hpp"
#include "evaluation/result.hpp"

namespace farsim {

/// The `key=value` settings of a small system on a small machine. One in three has a starved memory.
std::vector<std::string> random_design(std::uint64_t seed);

struct NodeAgreement {
  Result model;
  Result rtl;

  bool has_same_bits() const { return rtl.bits->mismatches == 0 && rtl.bits->digest == model.bits->digest; }
  /// The model's total time over the RTL's, less one.
  double difference() const { return to_ns(model.machine->record.total) / to_ns(rtl.machine->record.total) - 1; }
};

/// Runs the config twice: on models, and with every node in RTL.
NodeAgreement compare_with_rtl(const Config& config, const RtlSources& sources);

}  // namespace farsim
