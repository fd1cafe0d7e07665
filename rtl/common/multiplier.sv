`default_nettype none

// The exact product of two signed words.
//
// - Timing: the product is in its register Stages enabled cycles after the factors. Up to three stages share the logic,
//   and further ones only wait.
// - Area: least with the shorter factor as b_i.
module multiplier #(
    parameter int AWidth = 32,
    parameter int BWidth = 24,
    parameter int Stages = 1
) (
    input  wire                             clk_i,
    input  wire                             enable_i,
    input  wire signed  [       AWidth-1:0] a_i,
    input  wire signed  [       BWidth-1:0] b_i,
    output logic signed [AWidth+BWidth-1:0] product_o
);
  localparam int Width = AWidth + BWidth;
  localparam int Cuts = Stages < 3 ? Stages - 1 : 2;

  logic [Width-1:0] product;

  multiply_add #(.AWidth(AWidth), .BWidth(BWidth), .Width(Width), .Cuts(Cuts)) u_product (
      .clk_i, .enable_i, .a_i, .b_i, .addend_i(Width'(0)), .sum_o(product));
  delay #(.Width(Width), .Cycles(Stages - Cuts)) u_rest (.clk_i, .enable_i, .value_i(product), .value_o(product_o));
endmodule
