#include "io/fortran_row.hpp"

namespace farsim::io {

void split_fortran_row(const TextFile& file, std::size_t width, Fields& fields) {
  const std::string_view line = file.line().substr(0, file.line().find_last_not_of(' ') + 1);
  fields.clear();
  if (line.size() % width != 0 || !append_columns(line, 0, width, line.size() / width, fields))
    split_touching(line, fields);
}

}  // namespace farsim::io
