`default_nettype none

// One multiplier of the convolution unit, with its accumulator. In turn, it
//
//   pairs        adds the inputs at +k and -k, in a cycle
//   multiplies   by their tap, in MultiplyStages cycles
//   accumulates  in a cycle
//   rounds       in the cycle of the result
module convolution_lane #(
    parameter int GridBits       = 32,
    parameter int KernelBits     = 24,
    parameter int SumBits        = 71,
    parameter int MultiplyStages = 2
) (
    input  wire                          clk_i,
    input  wire                          advance_i,
    // To pair
    input  wire                          live_i,
    input  wire  signed [  GridBits-1:0] upper_i,
    input  wire  signed [  GridBits-1:0] lower_i,
    input  wire  signed [KernelBits-1:0] tap_i,
    // To accumulate
    input  wire                          accumulate_i,
    input  wire                          restart_i,
    input  wire                          resume_i,
    input  wire  signed [   SumBits-1:0] partial_i,
    // To round
    input  wire         [           6:0] shift_i,
    output logic signed [   SumBits-1:0] sum_o,
    output logic        [  GridBits-1:0] word_o,
    output logic                         overflow_o
);
  /*verilator no_inline_module*/
  logic signed [GridBits:0] pair_q;
  logic signed [KernelBits-1:0] tap_q;
  logic signed [GridBits+KernelBits:0] product;
  logic signed [SumBits-1:0] so_far;

  assign so_far = !restart_i ? sum_o : resume_i ? partial_i : '0;

  always_ff @(posedge clk_i) begin
    if (advance_i) begin
      pair_q <= (GridBits + 1)'(upper_i) + (GridBits + 1)'(lower_i);
      tap_q  <= live_i ? tap_i : '0;
    end
    if (accumulate_i) sum_o <= so_far + SumBits'(product);
  end

  multiplier #(.AWidth(GridBits + 1), .BWidth(KernelBits), .Stages(MultiplyStages)) u_multiplier (
      .clk_i, .enable_i(advance_i), .a_i(pair_q), .b_i(tap_q), .product_o(product));

  round_shift #(.InWidth(SumBits), .OutWidth(GridBits)) u_round (
      .value_i(sum_o), .shift_i, .negate_i(1'b0), .rounded_o(word_o), .overflow_o);
endmodule
