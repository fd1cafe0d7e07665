`default_nettype none

// Feeds the convolution unit from memory. Its lanes hold a tile of outputs: Lines lines, by Positions along the axis.
//
// - A plane is the word of each line at one place on the axis. Two windows of planes slide apart, one over the inputs
//   at +k and one over those at -k. Each has a read port, so a tap costs a cycle, however many positions share it.
// - A descriptor is one sweep of both windows over evenly spaced taps. A tile has one or more.
// - Between a kernel's tasks, a tile's exact sums stay in a memory beside the lanes.
// - Timing: a turn of both windows each cycle. A finished tile's planes are added to memory, one a cycle, while the
//   lanes work on the next.
module convolution_feeder #(
    parameter int Banks = 8,
    parameter int Lines = 8,  // At most Banks.
    parameter int Positions = 2,
    parameter int GridBits = 32,
    parameter int KernelBits = 24,
    parameter int SlotBits = 16,
    parameter int Depth = 5,
    parameter int TapBits = 8,
    parameter int TileBits = 4,
    parameter int AddressBits = 16,
    localparam int IndexBits = AddressBits - $clog2(Banks),
    localparam int AccessBits = node_pkg::AccessBits,
    localparam int DataBits = Banks * GridBits > node_pkg::TotalBits ? Banks * GridBits : node_pkg::TotalBits
) (
    input  wire                             clk_i,
    input  wire                             rst_ni,
    input  wire                             load_i,
    input  wire  [             TapBits-1:0] load_index_i,
    input  wire  [          KernelBits-1:0] load_tap_i,
    input  wire                             valid_i,
    output logic                            ready_o,
    input  wire  [                   575:0] descriptor_i,
    input  wire                             last_i,
    output logic                            idle_o,
    input  wire  [               Banks-1:0] stored_i,
    input  wire  [     Banks*IndexBits-1:0] stored_indices_i,
    input  wire  [      Banks*GridBits-1:0] stored_words_i,
    output logic                            write_valid_o,
    input  wire                             write_ready_i,
    output logic [          AccessBits-1:0] write_access_o,
    output logic [node_pkg::EffectBits-1:0] write_effect_o,
    output logic [            DataBits-1:0] write_data_o,
    output logic                            overflow_o
);
  localparam int Lanes = Lines * Positions;
  localparam int PlaneBits = Lines * GridBits;
  localparam int SumBits = GridBits + KernelBits - 1 + SlotBits;
  localparam int PositionBits = Positions > 1 ? $clog2(Positions) : 1;

  typedef struct packed {
    logic [15:0]  counter;
    logic [15:0]  tile;          // Where its sums are kept.
    logic [6:0]   shift;
    logic         rounds;        // Its sums go to memory, and are not kept.
    logic         resumes;       // They start from those that were kept.
    logic         ends_tile;
    logic         starts_tile;
    logic [16:0]  tile_slots;
    logic [11:0]  top;           // Its last position.
    logic [23:0]  output_step;
    logic [166:0] outputs;       // Its first plane.
    logic         centre;        // The first tap is that of k = 0, which takes the upper window alone.
    logic         uses_lower;
    logic         uses_upper;
    logic [7:0]   tap_step;
    logic [19:0]  first_tap;
    logic [18:0]  last_turn;     // A turn moves each window by a plane. The first `top` turns only fill them.
    logic [23:0]  period;        // Offsets wrap round at this.
    logic [23:0]  plane_step;
    logic [23:0]  lower_offset;  // Of the first plane that each window takes.
    logic [23:0]  upper_offset;
    logic [166:0] inputs;        // The plane at offset 0.
  } sweep_t;

  /* verilator lint_off UNUSEDSIGNAL */
  sweep_t sweep_q;
  /* verilator lint_on UNUSEDSIGNAL */
  sweep_t next_sweep;
  logic sweeping_q, first_beat_q;
  logic [11:0] fills_q;
  logic [18:0] turns_q;
  logic [23:0] upper_offset_q, lower_offset_q, upper_wrap_q;
  logic [TapBits-1:0] tap_q;
  logic starts, asked, ends_sweep, tile_room, kept_room;

  assign next_sweep = descriptor_i;
  assign ends_sweep = asked && turns_q == '0;
  assign ready_o = (!sweeping_q || ends_sweep) && tile_room && kept_room;
  assign idle_o = !sweeping_q;
  assign starts = valid_i && ready_o;

  always_ff @(posedge clk_i) begin
    sweeping_q <= rst_ni && (starts || (sweeping_q && !ends_sweep));
    if (starts) begin
      {sweep_q, first_beat_q} <= {next_sweep, 1'b1};
      {upper_offset_q, lower_offset_q} <= {next_sweep.upper_offset, next_sweep.lower_offset};
      {fills_q, turns_q, tap_q} <= {next_sweep.top, next_sweep.last_turn, TapBits'(next_sweep.first_tap)};
      upper_wrap_q <= next_sweep.period - next_sweep.plane_step;
    end else if (asked) begin
      upper_offset_q <= upper_offset_q >= upper_wrap_q ? upper_offset_q - upper_wrap_q : upper_offset_q + sweep_q.plane_step;
      lower_offset_q <= lower_offset_q < sweep_q.plane_step ? lower_offset_q + upper_wrap_q : lower_offset_q - sweep_q.plane_step;
      turns_q <= turns_q - 1'b1;
      if (fills_q != '0) fills_q <= fills_q - 1'b1;
      else {first_beat_q, tap_q} <= {1'b0, tap_q + TapBits'(sweep_q.tap_step)};
    end
  end

  // The windows. What a beat needs travels with the read that completes it.
  localparam int BeatBits = 2 + 1 + 7 + SlotBits + 1;

  logic fetched, slides, is_beat, beat_q, beat_taken;
  logic [AccessBits-1:0] inputs;
  logic [PlaneBits-1:0] upper, lower;
  logic [PositionBits-1:0] top;
  logic [TapBits-1:0] tap_index;
  logic [BeatBits-1:0] beat;
  logic takes_upper_q, takes_lower_q, resumes_q;
  logic [6:0] shift_q;
  logic [SlotBits:0] slots_q;
  logic [Lanes*GridBits-1:0] uppers_q, lowers_q;
  logic [KernelBits-1:0] tap;

  assign slides = fetched && (!beat_q || beat_taken);
  assign inputs = sweep_q.inputs;

  operand_memory #(
      .Banks(Banks), .Lanes(Lines), .GridBits(GridBits), .AddressBits(AddressBits),
      .TagBits(1 + PositionBits + TapBits + BeatBits)
  ) u_operands (
      .clk_i, .rst_ni, .stored_i, .stored_indices_i, .stored_words_i, .ask_valid_i(sweeping_q), .ask_ready_o(asked),
      .ask_pattern_i(inputs[AccessBits-1:24]),
      .ask_addresses_i({inputs[23:0] + lower_offset_q, inputs[23:0] + upper_offset_q}),
      .ask_tag_i({fills_q == '0, PositionBits'(sweep_q.top), tap_q, sweep_q.uses_upper,
                  sweep_q.uses_lower && !(sweep_q.centre && first_beat_q), sweep_q.resumes, sweep_q.shift,
                  (SlotBits + 1)'(sweep_q.tile_slots)}),
      .valid_o(fetched), .ready_i(slides), .rows_o({lower, upper}), .tag_o({is_beat, top, tap_index, beat}));

  ram #(.Width(KernelBits), .Depth(1 << TapBits)) u_taps (
      .clk_i, .write_i(load_i), .write_address_i(load_index_i), .write_data_i(load_tap_i),
      .read_i(slides), .read_address_i(tap_index), .read_data_o(tap));

  always_ff @(posedge clk_i) begin
    beat_q <= rst_ni && (slides ? is_beat : beat_q && !beat_taken);
    if (slides) begin
      {takes_upper_q, takes_lower_q, resumes_q, shift_q, slots_q} <= beat;
      lowers_q <= (Lanes * GridBits)'({lowers_q, lower});
      uppers_q <= uppers_q >> PlaneBits;
      for (int p = 0; p < Positions; p++) if (top == PositionBits'(p)) uppers_q[p*PlaneBits+:PlaneBits] <= upper;
    end
  end

  // The unit takes a tile as a task. It must keep that until the last beat, so gaps between beats repeat the last.
  logic in_tile_q, tile_taken, result_valid, result_taken, reads_kept, operand_ready;
  logic [Lanes*SumBits-1:0] kept_sums, sums;
  logic [Lanes*GridBits-1:0] words;
  logic [Lanes-1:0] overflows;
  logic [31:0] unused_outputs[3];
  logic [SlotBits:0] unused_slot;
  logic [7:0] unused_tags[2];

  assign beat_taken = beat_q && operand_ready;

  always_ff @(posedge clk_i) in_tile_q <= rst_ni && (in_tile_q || beat_taken) && !tile_taken;

  convolution_unit #(
      .Multipliers(Lanes), .GridBits(GridBits), .KernelBits(KernelBits), .SlotBits(SlotBits), .Depth(Depth)
  ) u_unit (
      .clk_i, .rst_ni, .task_valid_i(beat_q || in_tile_q), .task_ready_o(tile_taken), .task_tag_i(8'd0),
      .task_outputs_i(32'(Lanes)), .task_slots_i(slots_q), .task_resume_i(resumes_q), .task_shift_i(shift_q),
      .operand_valid_i(beat_q), .operand_ready_o(operand_ready), .operand_output_o(unused_outputs[0]),
      .operand_slot_o(unused_slot), .operand_uppers_i(takes_upper_q ? uppers_q : '0),
      .operand_lowers_i(takes_lower_q ? lowers_q : '0), .operand_taps_i({Lanes{tap}}),
      .partial_read_o(reads_kept), .partial_tag_o(unused_tags[0]), .partial_output_o(unused_outputs[1]),
      .partial_sums_i(kept_sums), .result_valid_o(result_valid), .result_ready_i(result_taken),
      .result_tag_o(unused_tags[1]), .result_output_o(unused_outputs[2]), .result_words_o(words), .result_sums_o(sums),
      .result_overflows_o(overflows));

  // The results.
  logic [15:0] counter, counter_q;
  logic [TileBits-1:0] tile, next_kept;
  logic [PositionBits-1:0] last_position, planes_left_q;
  logic [23:0] output_step, output_step_q;
  logic [AccessBits-1:0] outputs;
  logic [Lanes*GridBits-1:0] words_q;
  logic [Lanes-1:0] overflows_q;
  logic rounds, rounds_q, ends_job, ends_job_q, last_plane, wants_kept, has_kept_q, fetches_kept, unused_tile_valid;

  fifo #(.Width(18 + TileBits + PositionBits + 24 + AccessBits), .Depth(16), .InRam(1'b1)) u_tiles (
      .clk_i, .rst_ni, .in_valid_i(starts && next_sweep.ends_tile), .in_ready_o(tile_room),
      .in_data_i({next_sweep.counter, next_sweep.rounds, last_i, TileBits'(next_sweep.tile),
                  PositionBits'(next_sweep.top), next_sweep.output_step, next_sweep.outputs}),
      .out_valid_o(unused_tile_valid), .out_ready_i(result_valid && result_taken),
      .out_data_o({counter, rounds, ends_job, tile, last_position, output_step, outputs}));

  // A tile whose sums are kept writes no word, and only if it ends the job.
  assign last_plane = planes_left_q == '0;
  assign write_effect_o = {rounds_q, 6'(ends_job_q && last_plane), counter_q};
  assign write_data_o = DataBits'(words_q[PlaneBits-1:0]);
  assign result_taken = !write_valid_o || (write_ready_i && last_plane);

  always_ff @(posedge clk_i) begin
    write_valid_o <= rst_ni && (!result_taken || (result_valid && (rounds || ends_job)));
    if (result_taken) begin
      {words_q, overflows_q, counter_q, rounds_q, ends_job_q} <= {words, overflows, counter, rounds, ends_job};
      {planes_left_q, output_step_q} <= {rounds ? last_position : PositionBits'(0), output_step};
      write_access_o <= {1'b0, rounds ? outputs[165:160] : 6'd0, outputs[159:0]};
    end else if (write_ready_i) begin
      {words_q, overflows_q} <= {words_q >> PlaneBits, overflows_q >> Lines};
      planes_left_q <= planes_left_q - 1'b1;
      write_access_o[23:0] <= write_access_o[23:0] + output_step_q;
    end
    overflow_o <= rst_ni && write_ready_i && |(overflows_q[Lines-1:0] & ~({Lines{1'b1}} << write_access_o[165:160]));
  end

  // The sums of the next tile that resumes wait at their memory's output.
  fifo #(.Width(TileBits), .Depth(16), .InRam(1'b1)) u_resumed (
      .clk_i, .rst_ni, .in_valid_i(starts && next_sweep.starts_tile && next_sweep.resumes), .in_ready_o(kept_room),
      .in_data_i(TileBits'(next_sweep.tile)), .out_valid_o(wants_kept), .out_ready_i(fetches_kept),
      .out_data_o(next_kept));

  assign fetches_kept = !has_kept_q || (reads_kept && (!result_valid || result_taken));

  always_ff @(posedge clk_i) has_kept_q <= rst_ni && (wants_kept || !fetches_kept);

  ram #(.Width(Lanes * SumBits), .Depth(1 << TileBits)) u_kept (
      .clk_i, .write_i(result_valid && !rounds), .write_address_i(tile), .write_data_i(sums),
      .read_i(wants_kept && fetches_kept), .read_address_i(next_kept), .read_data_o(kept_sums));

  logic unused;
  assign unused = outputs[166];
endmodule
