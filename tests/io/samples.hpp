#pragma once

#include <catch2/catch.hpp>
#include <string>
#include <vector>

#include "core/system.hpp"

namespace farsim::test {

struct File {
  std::string name;
  std::string text;

  /// With the first `from` replaced. Throws if there is none, so that a test cannot pass on an unchanged file.
  File with(const std::string& from, const std::string& to) const;
  /// Up to the last `mark`.
  File cut_at(const std::string& mark) const;
  File named(const std::string& other) const { return {other, text}; }
};

/// A file of tests/samples, by its name alone.
File sample(const std::string& name);

/// Loads the first file, with the second as its coordinates. The others, and water.itp, lie beside them.
System load(const std::vector<File>& files, const std::vector<std::string>& settings = {});

/// Two waters and an ion pair in a box of 20 x 22 x 24 Å, as each format's sample "brine" has them.
void check_is_brine(const System& system);

void check_near(const Vec3& actual, const Vec3& expected);

std::string gzipped(const std::string& text);
/// Gzipped copies of brine.xyz, too many for one buffer.
std::string frames_with_wrong_checksum();

}  // namespace farsim::test
