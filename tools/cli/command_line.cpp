#include "cli/command_line.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <boost/program_options.hpp>
#include <csignal>
#include <cstdlib>

#include "cli/command.hpp"
#include "cli/help.hpp"
#include "cli/terminal.hpp"
#include "core/errors.hpp"
#include "core/failure.hpp"
#include "os/huge_pages.hpp"

namespace farsim {
namespace {

namespace po = boost::program_options;

const Command& find_command(const std::string& name) {
  std::vector<std::string> names;
  for (const Command& command : commands()) {
    if (command.name == name) return command;
    names.push_back(command.name);
  }
  throw InputError(fmt::format("unknown command \"{}\"; the commands are {}", name, fmt::join(names, ", ")));
}

Arguments parse(const Command& command, const std::vector<std::string>& words) {
  po::options_description known;
  known.add_options()("help,h", "");
  for (const Option& option : command.options) {
    const std::string names = option.letter ? option.name + ',' + option.letter : option.name;
    option.value.empty() ? known.add_options()(names.c_str(), "")
                         : known.add_options()(names.c_str(), po::value<std::string>());
  }
  // No abbreviations: one that works today would break when an option is added.
  const int style = po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
  Arguments arguments;
  try {
    for (const po::option& found : po::command_line_parser(words).options(known).style(style).run().options) {
      const std::string value = found.value.empty() ? "" : found.value[0];
      (found.string_key.empty() ? arguments.operands : arguments.options[found.string_key]).push_back(value);
    }
  } catch (const po::error& error) {
    throw InputError(fmt::format("{}; see `farsim {} --help`", error.what(), command.name));
  }
  for (const Option& option : command.options) {
    if (!option.repeats && !option.value.empty() && arguments.all(option.name).size() > 1) {
      throw InputError(fmt::format("--{} is given more than once", option.name));
    }
  }
  return arguments;
}

int dispatch(const std::vector<std::string>& words) {
  if (words.empty()) {
    print_error(overview());
    return kExitBadInput;
  }
  if (words[0] == "--version") {
    print("farsim " FARSIM_VERSION "\n");
  } else if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") {
    print(words.size() > 1 ? help_for(find_command(words[1])) : overview());
  } else {
    const Command& command = find_command(words[0]);
    const Arguments arguments = parse(command, {words.begin() + 1, words.end()});
    if (!arguments.has("help")) return command.run(arguments);
    print(help_for(command));
  }
  return kExitDone;
}

int report(const std::string& message, int status) {
  print_error("farsim: " + message + '\n');
  return status;
}

}  // namespace

int run_command_line(const std::vector<std::string>& words) {
  // A closed pipe or a file size limit is then a failed write, with a message.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  prefer_huge_pages();
  try {
    return dispatch(words);
  } catch (const std::exception& error) {
    const auto [kind, message] = failure_of(error);
    if (kind == Failure::Kind::infeasible && std::getenv("FARSIM_INFEASIBLE_EXITS_3") != nullptr)
      return report(message, 3);
    return report(message, kind == Failure::Kind::check_failed ? kExitCheckFailed : kExitBadInput);
  }
}

}  // namespace farsim
