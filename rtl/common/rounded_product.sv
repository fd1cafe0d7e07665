`default_nettype none

// addend_i + a_i * b_i / 2^Shift, rounded with ties upward and wrapped to OutWidth. A negative Shift multiplies the sum.
//
// - Timing: the factors come one enabled cycle before the addend, and the result has no register.
module rounded_product #(
    parameter int AWidth   = 32,
    parameter int BWidth   = 24,
    parameter int OutWidth = 32,
    parameter int Shift    = 23
) (
    input  wire                 clk_i,
    input  wire                 enable_i,
    input  wire  [  AWidth-1:0] a_i,
    input  wire  [  BWidth-1:0] b_i,
    input  wire  [OutWidth-1:0] addend_i,
    output logic [OutWidth-1:0] rounded_o
);
  localparam int Up = Shift < 0 ? -Shift : 0;
  localparam int Down = Shift < 0 ? 0 : Shift;
  localparam int Width = AWidth + BWidth > OutWidth + Down ? AWidth + BWidth : OutWidth + Down;
  localparam logic [Width-1:0] Half = (Width'(1) << Down) >> 1;

  logic [Width-1:0] sum;

  // The half joins the product's own sum, so rounding needs no second carry chain.
  multiply_add #(.AWidth(AWidth), .BWidth(BWidth), .Width(Width), .Cuts(1)) u_sum (
      .clk_i, .enable_i, .a_i, .b_i, .addend_i((Width'(addend_i) << Down) | Half), .sum_o(sum));

  assign rounded_o = OutWidth'(sum >> Down) << Up;
endmodule
