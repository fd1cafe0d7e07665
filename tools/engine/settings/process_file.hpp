#pragma once

#include "config/declare.hpp"

namespace farsim {

/// Declares machine.process. Setting it reads the process, and throws InputError with the file and line.
void declare_process_key(KeyList& keys);

}  // namespace farsim
