`default_nettype none

// The formats of a node's image and packets, which docs/node.md describes and hw_model/rtl_flow/image writes. They do
// not depend on the node's parameters: a smaller node ignores the upper bits of a field.
package node_pkg;
  // Each module uses only some of these.
  /* verilator lint_off UNUSEDPARAM */
  localparam int EntryBits = 640;  // The widest entry of a table.
  localparam int TotalBits = 64;
  localparam int HeaderBits = 64;  // From the lowest: the path (32), the message's id (16), the packet's number (16).

  // The tables behind the host port.
  localparam int Control = 0, Words = 1, Counters = 2, Waiters = 3, Jobs = 4, Descriptors = 5, Arrivals = 6, Taps = 7;
  localparam int FftCode = 8, FftFactors = 9, Weights = 10, Atoms = 11, Results = 12, Tables = 13;

  // What runs jobs. A descriptor's index has this number in its top four bits.
  localparam int Spread = 0, Interpolate = 1, Convolution = 2, Fft = 3, Adder = 4, Sender = 5, Runners = 6;

  // Up to one word for each bank, of a box in memory. Word i lies at
  //   address + i * step + (rows started up to i) * row_jump + (planes started up to i) * plane_jump.
  // Word 0 starts neither.
  localparam int AccessBits = 167;
  typedef struct packed {
    logic        total;  // The one word is a total of 64 bits, and the address is the banks' count times its number.
    logic [5:0]  count;
    logic [31:0] plane_starts;
    logic [31:0] row_starts;
    logic [23:0] plane_jump;
    logic [23:0] row_jump;
    logic [23:0] step;
    logic [23:0] address;
  } access_t;

  // What a write does besides: once its words are in memory, `amount` is counted off `counter`.
  localparam int EffectBits = 23;
  typedef struct packed {
    logic        add;
    logic [5:0]  amount;
    logic [15:0] counter;
  } effect_t;

  // Where a message's words lie in one node. A reciprocal is 2^40 / words + 1, and a pattern has a one every `words`.
  localparam int PartBits = 279;
  typedef struct packed {
    logic        total;
    logic [31:0] plane_pattern;
    logic [31:0] row_pattern;
    logic [40:0] plane_reciprocal;
    logic [40:0] row_reciprocal;
    logic [19:0] plane_words;
    logic [19:0] row_words;
    logic [19:0] words;
    logic [23:0] plane_jump;
    logic [23:0] row_jump;
    logic [23:0] address;
  } part_t;

  // A task of the spreading or the interpolation units.
  localparam int StencilTaskBits = 216;
  typedef struct packed {
    logic [15:0] counter;
    logic [31:0] pieces;  // The rows to spread, or the atoms to interpolate.
    logic [7:0]  fuller_units;  // So many units have one atom more.
    logic [15:0] atoms;  // In each unit.
    logic [15:0] first_atom;
    logic [6:0]  shift;
    logic [4:0]  first_point;
    logic [4:0]  support;
    logic [38:0] sizes;  // Of the box, x lowest. A stencil wraps round it.
    logic [23:0] plane_stride;
    logic [23:0] row_stride;
    logic [23:0] address;
  } stencil_task_t;
  /* verilator lint_on UNUSEDPARAM */
endpackage
