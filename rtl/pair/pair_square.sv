`default_nettype none

// The square of a signed word.
//
// - Timing: two cycles.
module pair_square #(
    parameter int PairBits = 28
) (
    input  wire                   clk_i,
    input  wire  [  PairBits-1:0] value_i,
    output logic [2*PairBits-2:0] square_o
);
  logic [2*PairBits-2:0] square;
  logic unused_sign;

  multiply_add #(.AWidth(PairBits), .BWidth(PairBits), .Width(2 * PairBits), .Cuts(1)) u_product (
      .clk_i, .enable_i(1'b1), .a_i(value_i), .b_i(value_i), .addend_i((2 * PairBits)'(0)),
      .sum_o({unused_sign, square}));

  always_ff @(posedge clk_i) square_o <= square;
endmodule
