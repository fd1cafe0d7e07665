`default_nettype none

// One part of the first output of a butterfly of radix 3 or 5: the plain sum of its inputs, which needs no multiplier.
module fft_lane_total #(
    parameter int GridBits       = 32,
    parameter int MultiplyStages = 1
) (
    input  wire                        clk_i,
    input  wire                        advance_i,
    // While the lane starts to multiply
    input  wire                        accumulate_i,
    input  wire                        second_step_i,
    input  wire  signed [GridBits+1:0] base_i,
    input  wire  signed [GridBits+1:0] pair_i,
    // To round
    input  wire         [         6:0] shift_i,
    output logic        [GridBits-1:0] total_o,
    output logic                       overflow_o
);
  localparam int SumBits = GridBits + 4;

  logic signed [SumBits-1:0] sum_q, total;

  always_ff @(posedge clk_i) begin
    if (accumulate_i) sum_q <= (second_step_i ? sum_q : SumBits'(base_i)) + SumBits'(pair_i);
  end

  delay #(.Width(SumBits), .Cycles(MultiplyStages)) u_total (
      .clk_i, .enable_i(advance_i), .value_i(sum_q), .value_o(total));

  round_shift #(.InWidth(SumBits), .OutWidth(GridBits), .ToEven(1'b1)) u_round (
      .value_i(total), .shift_i, .negate_i(1'b0), .rounded_o(total_o), .overflow_o);
endmodule
