// The constants of PairKernel in sw/fixed/pair.hpp, and of the pair pipeline's own make.
package pair_pkg;
  localparam int MatchBits = 8;
  localparam int OctaveBits = 4;
  localparam int InOctaveBits = 4;
  localparam int PieceBits = 1 + OctaveBits + InOctaveBits;  // The highest chooses the table of excluded pairs.
  localparam int ShiftBits = 7;

  // Positions wrap at eight cutoffs, so their coarse parts have two bits more than a separation within the cutoff.
  localparam int CoarseBits = MatchBits + 2;
  localparam int LeastSlots = 64;  // A subbox has whole rows.
endpackage
