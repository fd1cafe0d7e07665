`default_nettype none

// One multiplier of the convolution unit, and the accumulator of the group that has the lane's number.
//
//   cycle 0  add the inputs at +k and -k      cycle 3  accumulate
//   cycle 1  multiply by their tap            cycle 4  round, and add to the output word
//   cycle 2  (the unit adds up each group)
module convolution_lane #(
    parameter int GridBits   = 32,
    parameter int KernelBits = 24,
    parameter int GroupBits  = 61,  // of a group's sum
    parameter int SumBits    = 71
) (
    input  wire                                 clk_i,
    input  wire                                 advance_i,
    // Cycle 0
    input  wire                                 live_i,
    input  wire  signed [         GridBits-1:0] upper_i,
    input  wire  signed [         GridBits-1:0] lower_i,
    input  wire  signed [       KernelBits-1:0] tap_i,
    // Cycle 2
    output logic signed [GridBits+KernelBits:0] product_o,
    input  wire  signed [        GroupBits-1:0] group_sum_i,
    // Cycle 3
    input  wire                                 accumulate_i,
    input  wire                                 restart_i,
    input  wire                                 resume_i,
    input  wire  signed [          SumBits-1:0] partial_i,
    // Cycle 4
    input  wire         [                  6:0] shift_i,
    input  wire         [         GridBits-1:0] held_i,
    output logic signed [          SumBits-1:0] sum_o,
    output logic        [         GridBits-1:0] word_o
);
  /*verilator no_inline_module*/
  logic signed [GridBits:0] pair_q;
  logic signed [KernelBits-1:0] tap_q;
  logic signed [GroupBits-1:0] group_sum_q;
  logic signed [SumBits-1:0] so_far;
  logic [GridBits-1:0] rounded;

  assign so_far = !restart_i ? sum_o : resume_i ? partial_i : '0;

  always_ff @(posedge clk_i) begin
    if (advance_i) begin
      pair_q      <= (GridBits + 1)'(upper_i) + (GridBits + 1)'(lower_i);
      tap_q       <= live_i ? tap_i : '0;
      group_sum_q <= group_sum_i;
    end
    if (accumulate_i) sum_o <= so_far + SumBits'(group_sum_q);
  end

  multiplier #(
      .AWidth(GridBits + 1),
      .BWidth(KernelBits)
  ) u_multiplier (
      .clk_i,
      .enable_i(advance_i),
      .a_i(pair_q),
      .b_i(tap_q),
      .product_o
  );

  round_shift #(
      .InWidth (SumBits),
      .OutWidth(GridBits)
  ) u_round (
      .value_i  (sum_o),
      .shift_i,
      .rounded_o(rounded)
  );

  assign word_o = held_i + rounded;
endmodule
