`default_nettype none

// One part of the first output of a butterfly of radix 3 or 5: the plain sum of its inputs, which needs no multiplier.
module fft_lane_total #(
    parameter int GridBits = 32
) (
    input  wire                        clk_i,
    input  wire                        advance_i,
    // Cycle 1
    input  wire                        accumulate_i,
    input  wire                        second_step_i,
    input  wire  signed [GridBits+1:0] base_i,
    input  wire  signed [GridBits+1:0] pair_i,
    // Cycle 3
    input  wire         [         6:0] shift_i,
    output logic        [GridBits-1:0] total_o
);
  localparam int SumBits = GridBits + 4;

  logic signed [SumBits-1:0] sum_q, total_q;

  always_ff @(posedge clk_i) begin
    if (accumulate_i) sum_q <= (second_step_i ? sum_q : SumBits'(base_i)) + SumBits'(pair_i);
    if (advance_i) total_q <= sum_q;
  end

  round_to_even #(
      .InBits (SumBits),
      .OutBits(GridBits)
  ) u_round (
      .value_i  (total_q),
      .shift_i,
      .negate_i (1'b0),
      .rounded_o(total_o)
  );
endmodule
