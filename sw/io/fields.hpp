#pragma once

// Lines into fields, and fields into numbers, whatever the locale.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/text.hpp"

namespace farsim::io {

using Fields = std::vector<std::string_view>;

bool contains(std::string_view text, std::string_view part);
/// The text up to the first `mark`, or all of it.
std::string_view before(std::string_view text, char mark);
/// The text past the first `mark`, or nothing.
std::string_view after(std::string_view text, char mark);
/// Removes the first line from the text, and returns it without its ending: LF, CRLF or CR.
std::string_view take_line(std::string_view& text);

/// The words between spaces and tabs. The second form reuses its storage.
Fields split(std::string_view line);
void split(std::string_view line, Fields& fields);

/// Whether the word is one of those that spaces part in the list.
bool is_among(std::string_view word, std::string_view list);

/// As split(), and also parts numbers whose columns touch: "-67.000-100.500", "999.0001000.000".
void split_touching(std::string_view line, Fields& fields);

/// Appends the numbers in `count` columns of one width. Returns false, and appends nothing, if they are not there.
bool append_columns(std::string_view line, std::size_t start, std::size_t width, std::size_t count, Fields& fields);

/// The line as right-aligned numbers of one width, which may touch; or, if it is not that, as split_touching().
void split_fortran_row(std::string_view line, std::size_t width, Fields& fields);

/// The fields from `first` on, with one space between them.
std::string joined(const Fields& fields, std::size_t first = 0);

/// Where a line of names and numbers has its position: the first of three fields in a row with a decimal point and as
/// many decimals, if no such field comes before them.
std::optional<std::size_t> find_coordinates(const Fields& fields);

/// A finite number, perhaps with a plus sign or Fortran's D exponent.
std::optional<double> to_real(std::string_view field);
std::optional<std::int64_t> to_integer(std::string_view field);
/// A number with a decimal point.
bool is_decimal(std::string_view field);
/// The characters after the decimal point.
std::size_t decimals(std::string_view field);

/// A file's text as a message may show it: in quotes, short, and with every byte that is not plain ASCII escaped.
std::string quoted_text(std::string_view text);

}  // namespace farsim::io
