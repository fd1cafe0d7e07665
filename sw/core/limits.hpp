#pragma once

#include <cstdint>

namespace farsim {

// The stated limits. Input past one is refused before anything is allocated for it.
inline constexpr std::int64_t kMaxAtoms = 50'000'000;
inline constexpr int kMaxGridSide = 4096;
inline constexpr std::int64_t kMaxGridPoints = std::int64_t{1} << 28;
inline constexpr int kMaxTorusSide = 256;
inline constexpr std::int64_t kMaxNodes = 65'536;
inline constexpr int kMaxLanes = 1 << 24;
inline constexpr int kMaxDepth = 10'000;
inline constexpr int kMaxSupport = 24;
inline constexpr int kMaxTerms = 64;
inline constexpr int kMaxLevels = 12;
inline constexpr int kMaxSmoothness = 16;
inline constexpr int kMaxBondsPerAtom = 64;
inline constexpr double kMaxCoordinate = 1e9;
inline constexpr double kMaxCharge = 1e6;

inline constexpr std::int64_t kMaxFileBytes = std::int64_t{32} << 30;
inline constexpr int kMaxLineBytes = 256 << 10;
// A gzip file may unpack to at most kUnpackedAllowance + kMaxUnpackedRatio * its packed bytes.
inline constexpr std::int64_t kUnpackedAllowance = 16 << 20;
inline constexpr std::int64_t kMaxUnpackedRatio = 400;
inline constexpr int kMaxIncludeDepth = 32;
inline constexpr int kMaxIncludes = 10'000;

}  // namespace farsim
