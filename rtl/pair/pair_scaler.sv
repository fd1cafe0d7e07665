`default_nettype none

// A component of a pair's force, or its energy: a_i * b_i * 2^(ForceBits - shift_i), with ties to even, and wrapped.
//
// - Timing: three cycles from the factors, and two from the shift.
module pair_scaler #(
    parameter int PairBits = 28,
    localparam int ForceBits = PairBits + 4
) (
    input  wire                            clk_i,
    input  wire  [           PairBits-1:0] a_i,
    input  wire  [           PairBits-1:0] b_i,
    input  wire  [pair_pkg::ShiftBits-1:0] shift_i,
    output logic [          ForceBits-1:0] scaled_o
);
  localparam int Width = 2 * PairBits;

  logic [Width-1:0] product, product_q;
  logic [pair_pkg::ShiftBits-1:0] shift_q;
  logic [ForceBits-1:0] scaled;
  logic unused_overflow;

  multiply_add #(.AWidth(PairBits), .BWidth(PairBits), .Width(Width), .Cuts(1)) u_product (
      .clk_i, .enable_i(1'b1), .a_i, .b_i, .addend_i(Width'(0)), .sum_o(product));
  round_shift #(.InWidth(Width + ForceBits), .OutWidth(ForceBits), .ToEven(1'b1)) u_round (
      .value_i({product_q, ForceBits'(0)}), .shift_i(shift_q), .negate_i(1'b0), .rounded_o(scaled),
      .overflow_o(unused_overflow));

  always_ff @(posedge clk_i) begin
    product_q <= product;
    shift_q   <= shift_i;
    scaled_o  <= scaled;
  end
endmodule
