#pragma once

#include <memory>

#include "io/format.hpp"

namespace farsim::io {

/// The atoms as a file or the generator gives them, before replication and exclusions.
struct Source {
  Contents contents;
  std::string description;
};

class OpenFile;

/// Reads system.file and system.coordinates as one. They stay open, and are read on if the next call names them too,
/// with the same frame or a later one.
class SystemFiles {
 public:
  SystemFiles();
  ~SystemFiles();

  Source read(const SystemConfig& config);
  /// Checks the rest of any gzip file, and closes both.
  void close();

 private:
  std::unique_ptr<OpenFile> charges_;
  std::unique_ptr<OpenFile> coordinates_;
};

}  // namespace farsim::io
