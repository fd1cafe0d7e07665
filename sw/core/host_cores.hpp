#pragma once

namespace farsim {

/// The number of cores that this process can keep busy. A container or a job may get fewer than the computer has.
int usable_cores();

}  // namespace farsim
