#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>

#include "config/config.hpp"
#include "program/operation.hpp"

namespace farsim {

/// The seven blocks of rtl/, and the adder unit, which has no RTL.
enum class BlockKind { table, spread, convolution, interpolate, fft, receiver, router, adder };
inline constexpr std::array<const char*, 8> kBlockKindNames{"table", "spread",   "convolution", "interpolate",
                                                            "fft",   "receiver", "router",      "adder"};
inline constexpr std::array<const char*, 7> kTopModules{"table_evaluator",  "spread_unit", "convolution_unit",
                                                        "interpolate_unit", "fft_unit",    "counted_write_receiver",
                                                        "torus_router"};

inline const char* name_of(BlockKind kind) { return kBlockKindNames[static_cast<std::size_t>(kind)]; }
/// Its module in rtl/. Not for the adder.
inline const char* top_module(BlockKind kind) { return kTopModules.at(static_cast<std::size_t>(kind)); }
/// Throws InputError.
BlockKind block_kind_named(std::string_view name);
BlockKind block_of(UnitKind unit);

/// log2 of the most products in one sum of the convolution unit's RTL.
inline constexpr int kConvolutionSlotBits = 16;

/// All that a block's area depends on.
struct BlockShape {
  BlockKind kind{};
  std::map<std::string, std::int64_t> parameters;  ///< Under their names in the RTL.
  int extra_stages = 0;                            ///< By which the config's depth exceeds the RTL's.
};

/// For any valid config, even one with more lanes than the RTL can be built with.
BlockShape shape_of(BlockKind kind, const Config& config);

}  // namespace farsim
