`default_nettype none

// Whether two atoms may be within the cutoff, from their coarse positions: may_match() in sw/fixed/pair.hpp.
//
// - Timing: one enabled cycle, and the answer has no register.
module match_unit (
    input  wire                               clk_i,
    input  wire                               enable_i,
    input  wire  [3*pair_pkg::CoarseBits-1:0] streamed_i,
    input  wire  [3*pair_pkg::CoarseBits-1:0] stored_i,
    output logic                              may_match_o
);
  localparam int CoarseBits = pair_pkg::CoarseBits;
  localparam int GapBits = pair_pkg::MatchBits - 1;
  localparam int SumBits = 2 * GapBits + 2;

  logic [3*GapBits-1:0] gaps, gaps_q;
  logic [2:0] is_far;
  logic is_far_q;
  logic [SumBits-1:0] squared;

  // The whole steps between the two: one less than their distance, and none if they are equal.
  for (genvar axis = 0; axis < 3; axis++) begin : g_axis
    logic [CoarseBits-1:0] apart, gap;

    assign apart = streamed_i[axis*CoarseBits+:CoarseBits] - stored_i[axis*CoarseBits+:CoarseBits];
    assign gap = apart[CoarseBits-1] ? ~apart : apart - CoarseBits'(apart != '0);
    assign gaps[axis*GapBits+:GapBits] = gap[GapBits-1:0];
    assign is_far[axis] = gap[CoarseBits-1:GapBits] != '0;
  end

  always_ff @(posedge clk_i) begin
    if (enable_i) {is_far_q, gaps_q} <= {|is_far, gaps};
  end

  // A square has each product of two different bits twice, so it takes half the adders of a multiplier.
  for (genvar i = 0; i < 3 * GapBits; i++) begin : g_term
    localparam int Place = i % GapBits;
    logic [SumBits-1:0] term, so_far;

    if (Place < GapBits - 1) begin : g_low
      assign term = SumBits'({gaps_q[i+1+:GapBits-1-Place] & {(GapBits - 1 - Place) {gaps_q[i]}}, 1'b0, gaps_q[i]});
    end else begin : g_highest
      assign term = SumBits'(gaps_q[i]);
    end
    if (i == 0) begin : g_first
      assign so_far = term;
    end else begin : g_later
      assign so_far = g_term[i-1].so_far + (term << 2 * Place);
    end
  end

  assign squared     = g_term[3*GapBits-1].so_far;
  assign may_match_o = !is_far_q && (squared >> 2 * GapBits) == '0;
endmodule
