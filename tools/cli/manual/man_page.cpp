#include <fmt/core.h>

#include "cli/command.hpp"
#include "manual/manual.hpp"
#include "settings/keys.hpp"

namespace farsim {
namespace {

constexpr std::string_view kOpening = R"(.\" -*- coding: UTF-8 -*-
.TH FARSIM 1 "" "farsim )" FARSIM_VERSION R"(" "User Commands"
.nh
.ad l
.SH NAME
farsim \- simulate the far part of molecular dynamics on a torus of ASICs
.SH SYNOPSIS
.B farsim
.IR COMMAND " [" OPTION ...]
.br
.B farsim
.RI [ COMMAND ]
.B \-\-help
.br
.B farsim \-\-version
.SH DESCRIPTION
For an algorithm, its bit widths and a machine, farsim tells how long the long-range Coulomb forces take,
how wrong they are, and what the hardware costs.
Without a system, it uses a generated water box.
.PP
Settings apply in this order: the defaults,
.BR \-\-machine ,
the TOML files given as arguments,
.B \-\-system
and
.BR \-\-coordinates ,
then each
.BR \-\-set .
A path in a TOML file is relative to that file.
.SH COMMANDS
)";

constexpr std::string_view kClosing = R"(.SH EXIT STATUS
.TP
.B 0
Done.
.TP
.B 1
A check failed: bits or cycles differ, a value overflowed, the machine stalled, or an error is above its limit.
.TP
.B 2
Bad input, or a design that cannot work.
.SH ENVIRONMENT
.TP
.BR GMXLIB ", " GMXDATA
Where the includes of a GROMACS topology are sought.
.TP
.BR FARSIM_CACHE ", " XDG_CACHE_HOME
Where compiled RTL is kept.
.SH SEE ALSO
The manual, in
.IR share/doc/farsim ,
and example configs, in
.IR share/farsim/configs ,
both under the prefix of the installation.
)";

/// As roff prints it unchanged, even at the start of a line.
std::string literal(std::string_view text) {
  std::string result = "\\&";
  for (const char c : text) {
    result += c == '\\' ? "\\e" : c == '-' ? "\\-" : c == '\'' ? "\\(aq" : c == '`' ? "\\(ga" : std::string(1, c);
  }
  return result;
}

std::string section_for(const Command& command) {
  std::string text = fmt::format(".SS farsim {}\n\\fBfarsim {}\\fR {} [OPTION...]\n.PP\n{}\n", command.name,
                                 command.name, literal(command.operands), literal(command.summary));
  for (const Option& option : command.options) {
    const std::string letter = option.letter ? fmt::format("-{}, ", option.letter) : "";
    text += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", literal(letter + "--" + option.name), literal(option.value),
                        literal(option.help));
  }
  text += ".PP\nExamples:\n.RS\n";
  for (const std::string& example : command.examples) text += literal(example) + "\n.br\n";
  return text + ".RE\n";
}

std::string entry_for(const Parameter& key) {
  return fmt::format(".TP\n\\fB{}\\fR = {}\n{}\n.br\n{}\n", literal(key.key),
                     literal(key.default_text + (key.unit.empty() ? "" : " (" + key.unit + ")")), literal(key.meaning),
                     literal(valid_values(key)));
}

}  // namespace

std::string man_page() {
  std::string page(kOpening);
  for (const Command& command : commands()) page += section_for(command);
  page += ".SH KEYS\nEach with its default, its meaning and its valid values.\n";
  for (const Parameter& key : parameters()) page += entry_for(key);
  return page.append(kClosing);
}

}  // namespace farsim
