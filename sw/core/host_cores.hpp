#pragma once

namespace farsim {

/// Those that this process can keep busy, which in a container or a cluster's job are fewer than the computer has.
int usable_cores();

}  // namespace farsim
