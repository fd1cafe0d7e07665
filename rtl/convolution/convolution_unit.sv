`default_nettype none

// Sums of products of symmetric taps: word += round(sum over slots of tap * (upper + lower), shift).
//
// - The lanes work in groups of 2^task_group_bits_i. In a beat, lane l takes slot operand_slot_o + l % group of output
//   operand_output_o + l / group. Memory gathers those operands; past the task's end they may be anything.
// - Group g's sum and word are in place g of the partial and result ports.
// - A task stays on its port until its last beat is taken. Its tag tells memory whose partial sums and results these are.
// - Timing: a beat each cycle, with no gap between tasks. A result is written in the fifth cycle from its last beat.
// - Area: Multipliers lanes, each with a (GridBits + 1) x KernelBits multiplier.
module convolution_unit #(
    parameter int Multipliers = 8,
    parameter int GridBits    = 32,
    parameter int KernelBits  = 24,
    parameter int SlotBits    = 16,  // An output has up to 2^this products, a pair counting as two.
    localparam int SumBits    = GridBits + KernelBits - 1 + SlotBits
) (
    input  wire                               clk_i,
    input  wire                               rst_ni,
    input  wire                               task_valid_i,
    output logic                              task_ready_o,
    input  wire  [                       7:0] task_tag_i,
    input  wire  [                      31:0] task_outputs_i,
    input  wire  [                SlotBits:0] task_slots_i,
    input  wire  [                       2:0] task_group_bits_i,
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
    input  wire  [  Multipliers*GridBits-1:0] result_held_i,      // The output words as memory has them.
    output logic [  Multipliers*GridBits-1:0] result_words_o,     // Memory keeps these after a kernel's last taps,
    output logic [   Multipliers*SumBits-1:0] result_sums_o       // and these before.
);
  if (Multipliers < 1 || SlotBits < 6) begin : g_bad_parameters
    $error("convolution_unit: Multipliers must be at least 1, and SlotBits at least 6");
  end

  localparam int Levels = Multipliers >= 16 ? 4 : $clog2(Multipliers + 1) - 1;
  localparam int ProductBits = GridBits + KernelBits + 1;
  localparam int GroupBits = ProductBits + Levels;

  // What travels beside a beat's operands.
  typedef struct packed {
    logic [7:0]  tag;
    logic [31:0] first_output;
    logic [6:0]  shift;
    logic        resume;
    logic        first_step;
    logic        last_step;
  } beat_t;

  // Each is named for the value that its stage's register holds.
  beat_t issued, paired_q, multiplied_q, grouped_q;
  logic paired_valid_q, multiplied_valid_q, grouped_valid_q;
  logic [6:0] shift_q;
  logic advance, take, last_step, last_beat;
  logic [SlotBits:0] slots_left;

  assign advance = !result_valid_o || result_ready_i;
  assign operand_ready_o = task_valid_i && advance;
  assign take = operand_valid_i && operand_ready_o;
  assign task_ready_o = take && last_beat;
  assign slots_left = task_slots_i - operand_slot_o;
  assign issued = {task_tag_i, operand_output_o, task_shift_i, task_resume_i, operand_slot_o == '0, last_step};

  beat_counter #(
      .ItemBits(32),
      .StepBits(SlotBits + 1)
  ) u_beats (
      .clk_i,
      .rst_ni,
      .items_i(task_outputs_i),
      .items_at_once_i(32'(Multipliers) >> task_group_bits_i),
      .steps_i(task_slots_i),
      .steps_at_once_i((SlotBits + 1)'(1) << task_group_bits_i),
      .next_i(take),
      .item_o(operand_output_o),
      .step_o(operand_slot_o),
      .last_step_o(last_step),
      .last_beat_o(last_beat)
  );

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {paired_valid_q, multiplied_valid_q, grouped_valid_q, result_valid_o} <= '0;
    end else if (advance) begin
      paired_valid_q     <= take;
      multiplied_valid_q <= paired_valid_q;
      grouped_valid_q    <= multiplied_valid_q;
      result_valid_o     <= grouped_valid_q && grouped_q.last_step;
    end
    if (advance) begin
      paired_q        <= issued;
      multiplied_q    <= paired_q;
      grouped_q       <= multiplied_q;
      result_tag_o    <= grouped_q.tag;
      result_output_o <= grouped_q.first_output;
      shift_q         <= grouped_q.shift;
    end
  end

  assign partial_read_o   = grouped_valid_q && grouped_q.first_step && grouped_q.resume;
  assign partial_tag_o    = grouped_q.tag;
  assign partial_output_o = grouped_q.first_output;

  // Whether each place of a group still has a slot. The same for all groups.
  logic [2**Levels-1:0] live;
  for (genvar place = 0; place < 2 ** Levels; place++) begin : g_live
    assign live[place] = ((SlotBits + 1)'(place) & ~({(SlotBits + 1) {1'b1}} << task_group_bits_i)) < slots_left;
  end

  if (Levels > 0) begin : g_tree
    logic [2:0] group_bits;
    delay #(
        .Width (3),
        .Cycles(2)
    ) u_group_bits (
        .clk_i,
        .enable_i(advance),
        .value_i (task_group_bits_i),
        .value_o (group_bits)
    );
  end

  // Node n of a level is the sum of the nth 2^level products.
  for (genvar level = 0; level <= Levels; level++) begin : g_level
    for (genvar n = 0; n < Multipliers >> level; n++) begin : g_node
      logic signed [ProductBits+level-1:0] sum;
      if (level > 0) begin : g_add
        assign sum = (ProductBits + level)'(g_level[level-1].g_node[2*n].sum) +
                     (ProductBits + level)'(g_level[level-1].g_node[2*n+1].sum);
      end
    end
  end

  // `chosen` is that, or a higher level's nth node if the groups are larger. Yosys cannot refer to a later block, so
  // this starts from the top.
  for (genvar down = 0; down <= Levels; down++) begin : g_choice
    localparam int Level = Levels - down;
    for (genvar n = 0; n < Multipliers >> Level; n++) begin : g_node
      logic signed [GroupBits-1:0] own, chosen;
      assign own = GroupBits'(g_level[Level].g_node[n].sum);
      if (down > 0 && n < Multipliers >> (Level + 1)) begin : g_choose
        assign chosen = g_tree.group_bits == 3'(Level) ? own : g_choice[down-1].g_node[n].chosen;
      end else begin : g_highest
        assign chosen = own;
      end
    end
  end

  for (genvar lane = 0; lane < Multipliers; lane++) begin : g_lane
    convolution_lane #(
        .GridBits(GridBits),
        .KernelBits(KernelBits),
        .GroupBits(GroupBits),
        .SumBits(SumBits)
    ) u_lane (
        .clk_i,
        .advance_i(advance),
        .live_i(live[lane%(2**Levels)]),
        .upper_i(operand_uppers_i[lane*GridBits+:GridBits]),
        .lower_i(operand_lowers_i[lane*GridBits+:GridBits]),
        .tap_i(operand_taps_i[lane*KernelBits+:KernelBits]),
        .product_o(g_level[0].g_node[lane].sum),
        .group_sum_i(g_choice[Levels].g_node[lane].chosen),
        .accumulate_i(advance && grouped_valid_q),
        .restart_i(grouped_q.first_step),
        .resume_i(grouped_q.resume),
        .partial_i(partial_sums_i[lane*SumBits+:SumBits]),
        .shift_i(shift_q),
        .held_i(result_held_i[lane*GridBits+:GridBits]),
        .sum_o(result_sums_o[lane*SumBits+:SumBits]),
        .word_o(result_words_o[lane*GridBits+:GridBits])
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
      group_fits_the_tree : assert (!task_valid_i || task_group_bits_i <= 3'(Levels));
      task_stays_to_its_last_beat : assert (task_valid_i || (operand_output_o == '0 && operand_slot_o == '0));
    end
  end
`endif
endmodule
