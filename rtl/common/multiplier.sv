`default_nettype none

// The exact product of two signed words. Every block multiplies with this, so that one place holds the choice of cell.
//
// - Timing: the product is in its register one enabled cycle after the factors.
module multiplier #(
    parameter int AWidth = 32,
    parameter int BWidth = 24
) (
    input  wire                             clk_i,
    input  wire                             enable_i,
    input  wire signed  [       AWidth-1:0] a_i,
    input  wire signed  [       BWidth-1:0] b_i,
    output logic signed [AWidth+BWidth-1:0] product_o
);
  always_ff @(posedge clk_i) begin
    if (enable_i) product_o <= a_i * b_i;
  end
endmodule
