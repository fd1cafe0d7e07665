`default_nettype none

// The sizes that spreading and interpolation share. They follow the limits in sw/core/limits.hpp.
package stencil_pkg;
  // Each module uses only some of these.
  /* verilator lint_off UNUSEDPARAM */
  localparam int MaxSupport = 24;
  localparam int PointBits = 5;  // A point of the stencil along one axis, or a count of them.
  localparam int PlaceBits = 13;  // One coordinate within a node's part of the grid, halo included.
  localparam int ShiftBits = 7;
  /* verilator lint_on UNUSEDPARAM */
endpackage
