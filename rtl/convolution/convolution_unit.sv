`default_nettype none

// Sums of products of symmetric taps: word = round(sum over slots of tap * (upper + lower), shift).
//
// - In a beat, lane l takes slot operand_slot_o of output operand_output_o + l. Memory gathers those operands; past the
//   task's end they may be anything, and so may their results.
// - A task stays on its port until its last beat is taken. Its tag tells memory whose partial sums and results these are.
// - Timing: a beat each cycle, with no gap between tasks. A result is written in cycle Depth, if its last beat is in
//   cycle 1. All but three of those cycles are the multipliers'.
// - Area: Multipliers lanes, each with a (GridBits + 1) x KernelBits multiplier.
module convolution_unit #(
    parameter int Multipliers = 8,
    parameter int GridBits    = 32,
    parameter int KernelBits  = 24,
    parameter int SlotBits    = 16,  // An output has up to 2^this products, a pair counting as two.
    parameter int Depth       = 5,
    localparam int SumBits    = GridBits + KernelBits - 1 + SlotBits
) (
    input  wire                               clk_i,
    input  wire                               rst_ni,
    input  wire                               task_valid_i,
    output logic                              task_ready_o,
    input  wire  [                       7:0] task_tag_i,
    input  wire  [                      31:0] task_outputs_i,
    input  wire  [                SlotBits:0] task_slots_i,
    input  wire                               task_resume_i,      // Start from partial sums, and not from zero.
    input  wire  [                       6:0] task_shift_i,
    input  wire                               operand_valid_i,
    output logic                              operand_ready_o,
    output logic [                      31:0] operand_output_o,
    output logic [                SlotBits:0] operand_slot_o,
    input  wire  [  Multipliers*GridBits-1:0] operand_uppers_i,
    input  wire  [  Multipliers*GridBits-1:0] operand_lowers_i,
    input  wire  [Multipliers*KernelBits-1:0] operand_taps_i,
    output logic                              partial_read_o,
    output logic [                       7:0] partial_tag_o,
    output logic [                      31:0] partial_output_o,
    input  wire  [   Multipliers*SumBits-1:0] partial_sums_i,
    output logic                              result_valid_o,
    input  wire                               result_ready_i,
    output logic [                       7:0] result_tag_o,
    output logic [                      31:0] result_output_o,
    output logic [  Multipliers*GridBits-1:0] result_words_o,     // Memory adds these after a kernel's last taps,
    output logic [   Multipliers*SumBits-1:0] result_sums_o,      // and keeps these before.
    output logic [           Multipliers-1:0] result_overflows_o  // The rounded sum does not fit its word.
);
  if (Multipliers < 1 || SlotBits < 6 || Depth < 5) begin : g_bad_parameters
    $error("convolution_unit: Multipliers must be at least 1, SlotBits at least 6, and Depth at least 5");
  end

  localparam int MultiplyStages = Depth - 3;

  // What travels beside a beat's operands.
  typedef struct packed {
    logic [7:0]  tag;
    logic [31:0] first_output;
    logic [6:0]  shift;
    logic        resume;
    logic        first_step;
    logic        last_step;
  } beat_t;
  localparam int BeatBits = 50;

  beat_t issued, multiplied;
  logic [MultiplyStages:0] valid_q;  // Of each stage before the accumulators.
  logic [SlotBits-1:0] slot;
  logic [6:0] shift_q;
  logic advance, take, last_step, last_beat, multiplied_valid;

  assign multiplied_valid = valid_q[MultiplyStages];
  assign advance = !result_valid_o || result_ready_i;
  assign operand_ready_o = task_valid_i && advance;
  assign operand_slot_o = {1'b0, slot};
  assign take = operand_valid_i && operand_ready_o;
  assign task_ready_o = take && last_beat;
  assign issued = {task_tag_i, operand_output_o, task_shift_i, task_resume_i, slot == '0, last_step};

  beat_counter #(.Lanes(Multipliers), .StepBits(SlotBits)) u_beats (
      .clk_i, .rst_ni, .items_i(task_outputs_i), .steps_i(task_slots_i), .next_i(take),
      .item_o(operand_output_o), .step_o(slot), .last_step_o(last_step), .last_beat_o(last_beat));

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {valid_q, result_valid_o} <= '0;
    end else if (advance) begin
      valid_q        <= {valid_q[MultiplyStages-1:0], take};
      result_valid_o <= multiplied_valid && multiplied.last_step;
    end
    if (advance) begin
      result_tag_o    <= multiplied.tag;
      result_output_o <= multiplied.first_output;
      shift_q         <= multiplied.shift;
    end
  end

  delay #(.Width(BeatBits), .Cycles(1 + MultiplyStages)) u_beat (
      .clk_i, .enable_i(advance), .value_i(issued), .value_o(multiplied));

  assign partial_read_o   = multiplied_valid && multiplied.first_step && multiplied.resume;
  assign partial_tag_o    = multiplied.tag;
  assign partial_output_o = multiplied.first_output;

  for (genvar lane = 0; lane < Multipliers; lane++) begin : g_lane
    convolution_lane #(
        .GridBits(GridBits),
        .KernelBits(KernelBits),
        .SumBits(SumBits),
        .MultiplyStages(MultiplyStages)
    ) u_lane (
        .clk_i,
        .advance_i(advance),
        .live_i(task_slots_i != '0),
        .upper_i(operand_uppers_i[lane*GridBits+:GridBits]),
        .lower_i(operand_lowers_i[lane*GridBits+:GridBits]),
        .tap_i(operand_taps_i[lane*KernelBits+:KernelBits]),
        .accumulate_i(advance && multiplied_valid),
        .restart_i(multiplied.first_step),
        .resume_i(multiplied.resume),
        .partial_i(partial_sums_i[lane*SumBits+:SumBits]),
        .shift_i(shift_q),
        .sum_o(result_sums_o[lane*SumBits+:SumBits]),
        .word_o(result_words_o[lane*GridBits+:GridBits]),
        .overflow_o(result_overflows_o[lane])
    );
  end

`ifndef SYNTHESIS
  handshake_check #(.Width(40)) u_result_check (
      .clk_i,
      .rst_ni,
      .valid_i(result_valid_o),
      .ready_i(result_ready_i),
      .data_i ({result_tag_o, result_output_o})
  );

  always_ff @(posedge clk_i) begin
    if (rst_ni) begin
      task_stays_to_its_last_beat : assert (task_valid_i || (operand_output_o == '0 && operand_slot_o == '0));
    end
  end
`endif
endmodule
