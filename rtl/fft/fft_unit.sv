`default_nettype none

// Runs the passes of an FFT as sweeps: each applies one op of fft_pkg to some items, which may be of many lines.
//
// - In a beat, lane l takes step operand_step_o of item operand_item_o + l. Memory gathers its words, its factor and
//   its line's shift, and scatters its results. A lane ignores the operands that its op does not name.
// - A sweep stays on its port until its last beat is taken. One that `waits` starts when all before it are written.
// - Timing: a beat each cycle; a result is written in the fourth cycle from its last beat. With fewer than four
//   multipliers, there is one lane, and all times are two or four times as long.
// - Area: Multipliers / 4 lanes. Radices 3 and 5 add a bit to the words and a third output to each lane.
module fft_unit #(
    parameter int Multipliers = 4,
    parameter int GridBits    = 32,
    parameter int KernelBits  = 24,
    parameter int TwiddleBits = 26,
    parameter int Radix2      = 1,
    parameter int Radix3      = 1,
    parameter int Radix5      = 1,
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
    output logic [  Lanes*2*GridBits-1:0] result_totals_o
);
  if (Multipliers < 1 || Radix2 + OddRadices == 0) begin : g_bad_parameters
    $error("fft_unit: needs a multiplier and a radix");
  end

  localparam int LaneMultipliers = Multipliers >= 4 ? 4 : Multipliers >= 2 ? 2 : 1;
  localparam logic [1:0] LastTurn = 2'(4 / LaneMultipliers - 1);

  // What travels beside a beat's operands.
  typedef struct packed {
    logic [7:0]  tag;
    logic [31:0] first_item;
    logic [2:0]  op;
    logic        second_step;
    logic        last_step;
  } beat_t;

  // Each is named for the value that its stage's register holds.
  beat_t issued, chosen_q, multiplied_q;
  logic chosen_valid_q, multiplied_valid_q, summed_valid_q;
  logic [2:0] summed_op_q;
  logic [1:0] turn_q, step;
  logic last_turn, empty, under_way, advance, take, two_steps, last_step, last_beat;

  assign last_turn = LastTurn == '0 || turn_q == LastTurn;
  assign empty = !(chosen_valid_q || multiplied_valid_q || summed_valid_q);
  assign under_way = operand_item_o != '0 || step != '0;
  assign result_valid_o = summed_valid_q && last_turn;
  assign advance = last_turn && (!summed_valid_q || result_ready_i);
  assign operand_ready_o = sweep_valid_i && advance && (empty || !sweep_waits_i || under_way);
  assign take = operand_valid_i && operand_ready_o;
  assign sweep_ready_o = take && last_beat;
  assign two_steps = sweep_op_i == fft_pkg::Mirror || (Radix5 != 0 && sweep_op_i == fft_pkg::Radix5);
  assign operand_step_o = step[0];
  assign issued = {sweep_tag_i, operand_item_o, sweep_op_i, step[0], last_step};

  beat_counter #(
      .ItemBits(32),
      .StepBits(2)
  ) u_beats (
      .clk_i,
      .rst_ni,
      .items_i(sweep_items_i),
      .items_at_once_i(32'(Lanes)),
      .steps_i(two_steps ? 2'd2 : 2'd1),
      .steps_at_once_i(2'd1),
      .next_i(take),
      .item_o(operand_item_o),
      .step_o(step),
      .last_step_o(last_step),
      .last_beat_o(last_beat)
  );

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {chosen_valid_q, multiplied_valid_q, summed_valid_q} <= '0;
    end else if (advance) begin
      chosen_valid_q     <= take;
      multiplied_valid_q <= chosen_valid_q;
      summed_valid_q     <= multiplied_valid_q && multiplied_q.last_step;
    end
    if (advance) begin
      chosen_q      <= issued;
      multiplied_q  <= chosen_q;
      summed_op_q   <= multiplied_q.op;
      result_tag_o  <= multiplied_q.tag;
      result_item_o <= multiplied_q.first_item;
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
        .FractionBits(TwiddleBits - 2)
    ) u_lane (
        .clk_i,
        .advance_i(advance),
        .turn_i(turn_q),
        .ops_i({summed_op_q, multiplied_q.op, chosen_q.op, sweep_op_i}),
        .second_steps_i({multiplied_q.second_step, chosen_q.second_step, step[0]}),
        .valid_i({multiplied_valid_q, chosen_valid_q}),
        .x0_i(operand_x0_i[lane*2*WordBits+:2*WordBits]),
        .x1_i(operand_x1_i[lane*2*WordBits+:2*WordBits]),
        .x2_i(operand_x2_i[lane*2*WordBits+:2*WordBits]),
        .factor_i(operand_factors_i[lane*2*FactorBits+:2*FactorBits]),
        .inverse_i(operand_inverse_i[lane]),
        .shift_i(operand_shifts_i[lane*7+:7]),
        .first_o(result_firsts_o[lane*2*WordBits+:2*WordBits]),
        .second_o(result_seconds_o[lane*2*GridBits+:2*GridBits]),
        .total_o(result_totals_o[lane*2*GridBits+:2*GridBits])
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
