#pragma once

#include "core/errors.hpp"

namespace farsim {

/// system.frame lies past the system's last frame. This is how a reader of all frames learns that it is done.
class MissingFrame : public InputError {
 public:
  using InputError::InputError;
};

/// The same, where the file was meant to go on, as after a simulation that was stopped. Its earlier frames are whole.
class CutTrajectory : public MissingFrame {
 public:
  using MissingFrame::MissingFrame;
};

}  // namespace farsim
