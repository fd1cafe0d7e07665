`default_nettype none

// Runs the passes of an FFT as sweeps: each applies one op of fft_pkg to some items, which may be of many lines.
//
// - In a beat, lane l takes step operand_step_o of item operand_item_o + l. Memory gathers its words, its factor and
//   its line's shift, and scatters its results. A lane ignores the operands that its op does not name.
// - A sweep stays on its port until its last beat is taken. One that `waits` starts when all before it are written.
// - Timing: a beat each cycle. A result is written in cycle Depth, if its last beat is in cycle 1. All but three of those
//   cycles are the multipliers'. With fewer than four multipliers, there is one lane, and all times are two or four times
//   as long.
// - Area: Multipliers / 4 lanes. Radices 3 and 5 add a bit to the words and a third output to each lane.
module fft_unit #(
    parameter int Multipliers = 4,
    parameter int GridBits    = 32,
    parameter int KernelBits  = 24,
    parameter int TwiddleBits = 26,
    parameter int Radix2      = 1,
    parameter int Radix3      = 1,
    parameter int Radix5      = 1,
    parameter int Depth       = 4,
    localparam int Lanes      = Multipliers < 4 ? 1 : Multipliers / 4,
    localparam int OddRadices = Radix3 != 0 || Radix5 != 0 ? 1 : 0,
    localparam int WordBits   = GridBits + OddRadices,
    localparam int FactorBits = KernelBits > TwiddleBits ? KernelBits : TwiddleBits
) (
    input  wire                           clk_i,
    input  wire                           rst_ni,
    input  wire                           sweep_valid_i,
    output logic                          sweep_ready_o,
    input  wire  [                   7:0] sweep_tag_i,
    input  wire  [                   2:0] sweep_op_i,
    input  wire  [                  31:0] sweep_items_i,
    input  wire                           sweep_waits_i,
    input  wire                           operand_valid_i,
    output logic                          operand_ready_o,
    output logic [                  31:0] operand_item_o,
    output logic                          operand_step_o,
    input  wire  [  Lanes*2*WordBits-1:0] operand_x0_i,
    input  wire  [  Lanes*2*WordBits-1:0] operand_x1_i,
    input  wire  [  Lanes*2*WordBits-1:0] operand_x2_i,
    input  wire  [Lanes*2*FactorBits-1:0] operand_factors_i,
    input  wire  [             Lanes-1:0] operand_inverse_i,  // Take the factor's conjugate.
    input  wire  [           Lanes*7-1:0] operand_shifts_i,
    output logic                          result_valid_o,
    input  wire                           result_ready_i,
    output logic [                   7:0] result_tag_o,
    output logic [                  31:0] result_item_o,
    output logic [  Lanes*2*WordBits-1:0] result_firsts_o,
    output logic [  Lanes*2*GridBits-1:0] result_seconds_o,
    output logic [  Lanes*2*GridBits-1:0] result_totals_o,
    output logic [             Lanes-1:0] result_overflows_o  // A rounded output of the op does not fit its word.
);
  if (Multipliers < 1 || Radix2 + OddRadices == 0 || Depth < 4) begin : g_bad_parameters
    $error("fft_unit: needs a multiplier, a radix, and a Depth of at least 4");
  end

  localparam int LaneMultipliers = Multipliers >= 4 ? 4 : Multipliers >= 2 ? 2 : 1;
  localparam logic [1:0] LastTurn = 2'(4 / LaneMultipliers - 1);
  localparam int MultiplyStages = Depth - 3;

  logic [MultiplyStages:0] valid_q;  // Of each stage before the sums.
  logic summed_valid_q, multiplied_last_step;
  logic [1:0] turn_q;
  logic last_turn, empty, under_way, advance, take, two_steps, last_step, last_beat;

  assign last_turn = LastTurn == '0 || turn_q == LastTurn;
  assign empty = valid_q == '0 && !summed_valid_q;
  assign under_way = operand_item_o != '0 || operand_step_o;
  assign result_valid_o = summed_valid_q && last_turn;
  assign advance = last_turn && (!summed_valid_q || result_ready_i);
  assign operand_ready_o = sweep_valid_i && advance && (empty || !sweep_waits_i || under_way);
  assign take = operand_valid_i && operand_ready_o;
  assign sweep_ready_o = take && last_beat;
  assign two_steps = sweep_op_i == fft_pkg::Mirror || (Radix5 != 0 && sweep_op_i == fft_pkg::Radix5);

  beat_counter #(.Lanes(Lanes), .StepBits(1)) u_beats (
      .clk_i, .rst_ni, .items_i(sweep_items_i), .steps_i({two_steps, !two_steps}), .next_i(take),
      .item_o(operand_item_o), .step_o(operand_step_o), .last_step_o(last_step), .last_beat_o(last_beat));

  delay #(.Width(1), .Cycles(1 + MultiplyStages)) u_last_step (
      .clk_i, .enable_i(advance), .value_i(last_step), .value_o(multiplied_last_step));
  delay #(.Width(40), .Cycles(Depth - 1)) u_result (
      .clk_i, .enable_i(advance), .value_i({sweep_tag_i, operand_item_o}), .value_o({result_tag_o, result_item_o}));

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {valid_q, summed_valid_q} <= '0;
    end else if (advance) begin
      valid_q        <= {valid_q[MultiplyStages-1:0], take};
      summed_valid_q <= valid_q[MultiplyStages] && multiplied_last_step;
    end
    // An idle unit waits in the first turn, so that a sweep takes the same time whenever it comes.
    turn_q <= !rst_ni || advance || (empty && !sweep_valid_i) ? '0 : last_turn ? turn_q : turn_q + 2'd1;
  end

  for (genvar lane = 0; lane < Lanes; lane++) begin : g_lane
    fft_lane #(
        .Multipliers(LaneMultipliers),
        .GridBits(GridBits),
        .OddRadices(OddRadices),
        .FactorBits(FactorBits),
        .FractionBits(TwiddleBits - 2),
        .MultiplyStages(MultiplyStages)
    ) u_lane (
        .clk_i,
        .advance_i(advance),
        .turn_i(turn_q),
        .op_i(sweep_op_i),
        .second_step_i(operand_step_o),
        .x0_i(operand_x0_i[lane*2*WordBits+:2*WordBits]),
        .x1_i(operand_x1_i[lane*2*WordBits+:2*WordBits]),
        .x2_i(operand_x2_i[lane*2*WordBits+:2*WordBits]),
        .factor_i(operand_factors_i[lane*2*FactorBits+:2*FactorBits]),
        .inverse_i(operand_inverse_i[lane]),
        .shift_i(operand_shifts_i[lane*7+:7]),
        .chosen_valid_i(valid_q[0]),
        .multiplied_valid_i(valid_q[MultiplyStages]),
        .first_o(result_firsts_o[lane*2*WordBits+:2*WordBits]),
        .second_o(result_seconds_o[lane*2*GridBits+:2*GridBits]),
        .total_o(result_totals_o[lane*2*GridBits+:2*GridBits]),
        .overflow_o(result_overflows_o[lane])
    );
  end

`ifndef SYNTHESIS
  handshake_check #(.Width(40)) u_result_check (
      .clk_i,
      .rst_ni,
      .valid_i(result_valid_o),
      .ready_i(result_ready_i),
      .data_i ({result_tag_o, result_item_o})
  );

  localparam logic [7:0] HasOp = {1'b0, OddRadices != 0, 3'b111, Radix5 != 0, Radix3 != 0, Radix2 != 0};

  always_ff @(posedge clk_i) begin
    if (rst_ni) begin
      unit_has_the_radix : assert (!sweep_valid_i || HasOp[sweep_op_i]);
      sweep_stays_to_its_last_beat : assert (sweep_valid_i || !under_way);
    end
  end
`endif
endmodule
