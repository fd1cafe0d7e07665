`default_nettype none

// One step of Horner's rule in a pair's cubic, with the coefficients of its power. The argument runs from -1 to 1.
//
// - Timing: two cycles.
module pair_cubic_step #(
    parameter int PairBits = 28,
    localparam int ArgumentBits = PairBits - 4,
    localparam int PieceBits = pair_pkg::PieceBits
) (
    input  wire                     clk_i,
    input  wire                     load_i,
    input  wire  [   PieceBits-1:0] load_piece_i,
    input  wire  [    PairBits-1:0] load_coefficient_i,
    input  wire  [   PieceBits-1:0] piece_i,
    input  wire  [ArgumentBits-1:0] argument_i,
    input  wire  [    PairBits-1:0] sum_i,
    output logic [    PairBits-1:0] sum_o
);
  logic [PairBits-1:0] coefficient, sum;

  ram #(.Width(PairBits), .Depth(2 ** PieceBits)) u_coefficients (
      .clk_i, .write_i(load_i), .write_address_i(load_piece_i), .write_data_i(load_coefficient_i),
      .read_i(!load_i), .read_address_i(piece_i), .read_data_o(coefficient));

  rounded_product #(.AWidth(PairBits), .BWidth(ArgumentBits), .OutWidth(PairBits), .Shift(ArgumentBits - 1)) u_sum (
      .clk_i, .enable_i(1'b1), .a_i(sum_i), .b_i(argument_i), .addend_i(coefficient), .rounded_o(sum));

  always_ff @(posedge clk_i) sum_o <= sum;
endmodule
