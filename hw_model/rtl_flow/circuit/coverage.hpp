#pragma once

#include <map>
#include <string>
#include <vector>

namespace farsim {

/// Verilator's line coverage: a point for each process, loop body and side of a branch, joined over all instances.
class Coverage {
 public:
  /// Adds the text of a coverage file.
  void add(const std::string& records);
  void add(const Coverage& other);

  std::size_t points() const { return reached_.size(); }
  /// As "file:line:column kind".
  std::vector<std::string> missed() const;
  double percent() const;

 private:
  std::map<std::string, bool> reached_;
};

}  // namespace farsim
