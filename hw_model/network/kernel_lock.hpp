#pragma once

namespace farsim {

/// SystemC's state is global. This borrows it, for the scope, from a program that may have a simulation of its own:
/// other borrowers wait, and the program's kernel is the current one again afterwards.
class KernelLock {
 public:
  KernelLock();
  ~KernelLock();
  KernelLock(const KernelLock&) = delete;
  KernelLock& operator=(const KernelLock&) = delete;
};

}  // namespace farsim
