`default_nettype none

// One step of Horner's rule, with the coefficients of its power: coefficient + sum * argument, rounded and wrapped.
//
// - Timing: two enabled cycles.
module horner_step #(
    parameter int CoefficientBits = 28,
    parameter int ArgumentBits = 19,
    parameter int Pieces = 768,
    localparam int PieceBits = $clog2(Pieces)
) (
    input  wire                        clk_i,
    input  wire                        load_i,
    input  wire  [      PieceBits-1:0] load_piece_i,
    input  wire  [CoefficientBits-1:0] load_coefficient_i,
    input  wire                        enable_i,
    input  wire  [      PieceBits-1:0] piece_i,
    input  wire  [   ArgumentBits-1:0] argument_i,
    input  wire  [CoefficientBits-1:0] sum_i,
    output logic [CoefficientBits-1:0] sum_o
);
  logic [CoefficientBits-1:0] coefficient, sum;

  ram #(.Width(CoefficientBits), .Depth(Pieces)) u_coefficients (
      .clk_i, .write_i(load_i), .write_address_i(load_piece_i), .write_data_i(load_coefficient_i),
      .read_i(enable_i), .read_address_i(piece_i), .read_data_o(coefficient));

  rounded_product #(.AWidth(CoefficientBits), .BWidth(ArgumentBits), .OutWidth(CoefficientBits), .Shift(ArgumentBits))
      u_sum (.clk_i, .enable_i, .a_i(sum_i), .b_i(argument_i), .addend_i(coefficient), .rounded_o(sum));

  always_ff @(posedge clk_i) begin
    if (enable_i) sum_o <= sum;
  end
endmodule
