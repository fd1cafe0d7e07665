#include "verify/synthesis_suites.hpp"

#include <algorithm>

#include "settings/load.hpp"
#include "units/convolution/convolution.hpp"
#include "units/fft/fft.hpp"
#include "units/interpolate/interpolate.hpp"
#include "units/spread/spread.hpp"
#include "units/units.hpp"

namespace farsim {
namespace {

/// Each unit has its least depth, unless the text gives another.
Config from_toml(std::string_view text) {
  Config config = with_least_depths(default_config());
  apply_toml(config, text, "a suite of farsim synth");
  return config;
}

}  // namespace

Config with_least_depths(Config config) {
  for (const UnitKind* unit : unit_kinds()) {
    for (const Staging& staging : unit->stagings(config.machine))
      set_value(config, "machine." + staging.block + ".depth", std::int64_t{staging.least_depth});
  }
  return config;
}

Config with_one_slice(Config config) {
  OwnSettings& units = config.machine.units;
  for (PipelineConfig* unit :
       std::array<PipelineConfig*, 2>{&units.of<SpreadUnitConfig>(), &units.of<InterpolationUnitConfig>()})
    unit->pipelines = unit->engine_lanes();
  units.of<ConvolutionConfig>().multipliers = std::min(units.of<ConvolutionConfig>().multipliers, 16);
  units.of<FftConfig>().multipliers = std::min(units.of<FftConfig>().multipliers, 4);
  return config;
}

std::vector<Config> calibration_suite() {
  return {from_toml(R"(
            precision.position_bits = 10
            precision.charge_bits = 9
            precision.weight_bits = 8
            precision.table_segment_bits = 2
            precision.table_degree = 1
            precision.table_guard_bits = 1
            precision.grid_bits = 12
            precision.kernel_bits = 8
            precision.twiddle_bits = 9
            precision.force_bits = 12
            machine.spread = { pipelines = 6, row_points = 3 }
            machine.interpolate = { pipelines = 6, row_points = 3 }
            machine.convolution.multipliers = 9
            machine.fft = { multipliers = 8, radices = [2] }
            machine.link = { header_bytes = 4, payload_bytes = 2, buffer_bytes = 48 })"),
          from_toml(R"(
            precision.position_bits = 16
            precision.charge_bits = 18
            precision.weight_bits = 16
            precision.table_segment_bits = 4
            precision.table_degree = 2
            precision.grid_bits = 24
            precision.kernel_bits = 16
            precision.twiddle_bits = 18
            precision.force_bits = 20
            machine.table.depth = 5
            machine.spread = { pipelines = 4, row_points = 4, depth = 12 }
            machine.interpolate = { pipelines = 4, row_points = 4, depth = 28 }
            machine.convolution = { multipliers = 4, depth = 8 }
            machine.fft = { multipliers = 2, depth = 6 }
            machine.link = { header_bytes = 4, payload_bytes = 8, buffer_bytes = 512 })"),
          with_one_slice(from_toml("")), with_one_slice(default_config()), from_toml(R"(
            precision.position_bits = 28
            precision.charge_bits = 32
            precision.weight_bits = 32
            precision.table_degree = 4
            precision.grid_bits = 42
            precision.kernel_bits = 32
            precision.twiddle_bits = 34
            precision.force_bits = 42
            machine.spread = { pipelines = 1, row_points = 1 }
            machine.interpolate = { pipelines = 1, row_points = 1 }
            machine.convolution.multipliers = 2
            machine.fft = { multipliers = 4, radices = [2] }
            machine.link = { header_bytes = 8, payload_bytes = 24, buffer_bytes = 256 })")};
}

std::vector<Config> validation_suite() {
  return {from_toml(R"(
            precision.position_bits = 13
            precision.charge_bits = 14
            precision.weight_bits = 12
            precision.table_segment_bits = 3
            precision.table_degree = 2
            precision.grid_bits = 16
            precision.kernel_bits = 12
            precision.twiddle_bits = 14
            precision.force_bits = 16
            machine.spread.pipelines = 64
            machine.interpolate.pipelines = 64
            machine.convolution.multipliers = 48
            machine.fft.multipliers = 256
            machine.link = { header_bytes = 6, payload_bytes = 10, buffer_bytes = 2048 })"),
          from_toml(R"(
            precision.position_bits = 20
            precision.charge_bits = 22
            precision.weight_bits = 20
            precision.grid_bits = 28
            precision.kernel_bits = 20
            precision.twiddle_bits = 22
            precision.force_bits = 28
            machine.table.depth = 3
            machine.spread = { pipelines = 12, row_points = 6, depth = 10 }
            machine.interpolate = { pipelines = 12, row_points = 6, depth = 20 }
            machine.convolution = { multipliers = 8, depth = 6 }
            machine.fft = { multipliers = 16, radices = [2, 3], depth = 7 }
            machine.link = { header_bytes = 8, payload_bytes = 12, buffer_bytes = 8192 })")};
}

}  // namespace farsim
