`default_nettype none

// Feeds the FFT unit from memory. Each lane takes a line of its own, which stays in its store over all passes, and all
// lanes follow one microcode.
//
// - A point of all lanes is a list of words, real and imaginary in turn. A group is Banks of them: one access.
// - A descriptor loads a group's points, or runs some microcode: butterflies, or stores of a group's points.
// - An instruction says how many earlier ones may still be in the unit, so passes overlap as far as their data allow.
// - Timing: two loaded points or an instruction each cycle. Microcode starts after a cycle's gap. An instruction may use
//   a result Depth + 1 cycles after the one that made it.
module fft_feeder #(
    parameter int Banks = 8,
    parameter int Multipliers = 4,
    parameter int GridBits = 32,
    parameter int KernelBits = 24,
    parameter int TwiddleBits = 26,
    parameter int Radix2 = 1,
    parameter int Radix3 = 1,
    parameter int Radix5 = 1,
    parameter int Depth = 4,
    parameter int SlotBits = 6,
    parameter int CodeBits = 8,
    parameter int FactorIndexBits = 8,
    parameter int AddressBits = 16,
    localparam int IndexBits = AddressBits - $clog2(Banks),
    localparam int AccessBits = node_pkg::AccessBits,
    localparam int DataBits = Banks * GridBits > node_pkg::TotalBits ? Banks * GridBits : node_pkg::TotalBits
) (
    input  wire                             clk_i,
    input  wire                             rst_ni,
    input  wire                             load_code_i,
    input  wire                             load_factor_i,   // Its entry is {lane, shift, im, re}: 16, 7, 40 and 40 bits.
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire  [                    23:0] load_index_i,
    input  wire  [ node_pkg::EntryBits-1:0] load_entry_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input  wire                             valid_i,
    output logic                            ready_o,
    input  wire  [                   300:0] descriptor_i,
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
  localparam int Lanes = Multipliers < 4 ? 1 : Multipliers / 4;
  localparam int WordBits = GridBits + (Radix3 != 0 || Radix5 != 0 ? 1 : 0);
  localparam int FactorBits = KernelBits > TwiddleBits ? KernelBits : TwiddleBits;
  localparam int Groups = (2 * Lanes + Banks - 1) / Banks;
  localparam int GroupBits = Groups > 1 ? $clog2(Groups) : 1;
  localparam logic [2:0] Store = 3'd7;  // Beside the ops of fft_pkg: x0 goes to memory.

  typedef struct packed {
    logic [15:0]  counter;
    logic [15:0]  lanes;    // In use.
    logic [23:0]  factors;  // Where the lanes' own factors start.
    logic [19:0]  code;     // The first instruction.
    logic [15:0]  last;     // The last pair of points to load.
    logic [15:0]  group;
    logic         real_words;  // Imaginary words are loaded as zero, or stored by adding zero.
    logic         loads;
    logic [23:0]  step;     // From one point to the next.
    logic [166:0] points;   // The first.
  } step_t;

  typedef struct packed {
    logic [79:0] root;  // {im, re}
    logic [15:0] own;   // Among the lanes' own factors: the shift, and the factor unless it takes the root.
    logic        takes_root;
    logic        inverse;
    logic [50:0] results;  // {writes, slot} for the total, the second and the first: 1 and 16 bits.
    logic [53:0] sources;  // {output, slot} for x2, x1 and x0: 2 and 16 bits.
    logic [4:0]  ahead;
    logic        ends_item;
    logic [2:0]  op;
    logic        last;
  } instruction_t;

  // Asking for the points. Microcode passes through the operand memory too, as a read of no words, which keeps the order.
  /* verilator lint_off UNUSEDSIGNAL */
  step_t asked_step, step;
  instruction_t instruction;
  /* verilator lint_on UNUSEDSIGNAL */
  logic [AccessBits-1:0] asked_points, points;
  logic [SlotBits-1:0] asked_pair_q, pair;
  logic [23:0] read_offset_q;
  logic [Banks*GridBits-1:0] evens, odds;
  logic asked, fetched, ends_step, ends_job;

  assign asked_step = descriptor_i;
  assign asked_points = asked_step.points;
  assign ready_o = asked && (!asked_step.loads || asked_pair_q == SlotBits'(asked_step.last));

  always_ff @(posedge clk_i) begin
    if (!rst_ni || ready_o) {asked_pair_q, read_offset_q} <= '0;
    else if (asked) {asked_pair_q, read_offset_q} <= {asked_pair_q + 1'b1, read_offset_q + (asked_step.step << 1)};
  end

  operand_memory #(
      .Banks(Banks), .Lanes(Banks), .GridBits(GridBits), .AddressBits(AddressBits), .TagBits(302 + SlotBits)
  ) u_operands (
      .clk_i, .rst_ni, .stored_i, .stored_indices_i, .stored_words_i, .ask_valid_i(valid_i), .ask_ready_o(asked),
      .ask_pattern_i({asked_points[166], asked_step.loads ? asked_points[165:160] : 6'd0, asked_points[159:24]}),
      .ask_addresses_i({asked_points[23:0] + read_offset_q + asked_step.step, asked_points[23:0] + read_offset_q}),
      .ask_tag_i({last_i, asked_pair_q, descriptor_i}), .valid_o(fetched), .ready_i(ends_step), .rows_o({odds, evens}),
      .tag_o({ends_job, pair, step}));

  // Issuing instructions.
  logic running_q, starts, issues, loads, operands_q, operands_leave, is_store_q, result_valid, queue_room;
  logic [CodeBits-1:0] next_q, code_index;
  logic [4:0] in_unit_q;

  assign points = step.points;
  assign idle_o = !fetched;
  assign loads = fetched && step.loads;
  assign starts = fetched && !step.loads && !running_q;
  assign issues = running_q && in_unit_q <= instruction.ahead && (!operands_q || operands_leave);
  assign ends_step = step.loads || (issues && instruction.last);
  assign code_index = running_q ? next_q : CodeBits'(step.code);

  ram #(.Width(213), .Depth(1 << CodeBits)) u_code (
      .clk_i, .write_i(load_code_i), .write_address_i(load_index_i[CodeBits-1:0]), .write_data_i(load_entry_i[212:0]),
      .read_i(starts || issues), .read_address_i(code_index), .read_data_o(instruction));

  logic [2:0] op_q;
  logic inverse_q, takes_root_q, real_words_q;
  logic [2*FactorBits-1:0] root_q;
  logic [GroupBits-1:0] group_q;
  logic [23:0] write_offset_q;
  logic [79:0] root;
  logic [53:0] sources;
  logic [50:0] results;
  logic [3*(SlotBits+2)-1:0] own_sources;
  logic [3*(SlotBits+1)-1:0] own_results, done_results;
  logic [15:0] done_lanes;
  logic makes_item, unit_ready;

  assign {root, sources, results} = {instruction.root, instruction.sources, instruction.results};
  assign makes_item = issues && instruction.ends_item;
  assign write_valid_o = operands_q && is_store_q;
  assign operands_leave = is_store_q ? write_ready_i : unit_ready;

  for (genvar i = 0; i < 3; i++) begin : g_field
    assign own_sources[i*(SlotBits+2)+:SlotBits+2] = {sources[18*i+16+:2], sources[18*i+:SlotBits]};
    assign own_results[i*(SlotBits+1)+:SlotBits+1] = {results[17*i+16], results[17*i+:SlotBits]};
  end

  always_ff @(posedge clk_i) begin
    running_q  <= rst_ni && (starts || (running_q && !(issues && instruction.last)));
    operands_q <= rst_ni && (issues || (operands_q && !operands_leave));
    in_unit_q  <= !rst_ni ? '0 : in_unit_q + 5'(makes_item) - 5'(result_valid);
    if (starts || issues) next_q <= code_index + 1'b1;
    if (starts) write_offset_q <= '0;
    if (issues) begin
      {op_q, is_store_q} <= {instruction.op, instruction.op == Store};
      {inverse_q, takes_root_q} <= {instruction.inverse, instruction.takes_root};
      root_q <= {root[40+:FactorBits], root[0+:FactorBits]};
      {group_q, real_words_q} <= {GroupBits'(step.group), step.real_words};
      write_offset_q <= write_offset_q + step.step;
      write_access_o <= {points[AccessBits-1:24], points[23:0] + write_offset_q};
      write_effect_o <= {step.real_words, 6'(ends_job && instruction.last), step.counter};
    end
  end

  // No instruction lets more than 30 be ahead of it, so this has room for all.
  logic unused_result_known;
  fifo #(.Width(16 + 3 * (SlotBits + 1)), .Depth(32), .InRam(1'b1)) u_results (
      .clk_i, .rst_ni, .in_valid_i(makes_item), .in_ready_o(queue_room), .in_data_i({step.lanes, own_results}),
      .out_valid_o(unused_result_known), .out_ready_i(result_valid), .out_data_o({done_lanes, done_results}));

  // The lanes.
  logic [Lanes*2*WordBits-1:0] x0, x1, x2, firsts;
  logic [Lanes*2*GridBits-1:0] seconds, totals;
  logic [Lanes*2*FactorBits-1:0] factors;
  logic [Lanes*7-1:0] shifts;
  logic [Groups*Banks*GridBits-1:0] stored;
  logic [Lanes-1:0] overflows;

  for (genvar lane = 0; lane < Lanes; lane++) begin : g_lane
    logic [2*FactorBits-1:0] own_factor;
    logic [5:0] write;
    logic [6*WordBits-1:0] words;

    for (genvar part = 0; part < 2; part++) begin : g_part
      localparam int Word = 2 * lane + part;
      logic [GridBits-1:0] second, total;
      logic writes_load;

      assign {second, total} = !loads ? {seconds[Word*GridBits+:GridBits], totals[Word*GridBits+:GridBits]} :
          part == 1 && step.real_words ? '0 : {odds[Word%Banks*GridBits+:GridBits], evens[Word%Banks*GridBits+:GridBits]};
      assign words[part*WordBits+:WordBits] = firsts[Word*WordBits+:WordBits];
      assign words[(2+part)*WordBits+:WordBits] = WordBits'($signed(second));
      assign words[(4+part)*WordBits+:WordBits] = WordBits'($signed(total));
      assign writes_load = GroupBits'(step.group) == GroupBits'(Word / Banks);
      assign write[part] = result_valid && done_results[SlotBits];
      assign write[2+part] = loads ? writes_load : result_valid && done_results[2*SlotBits+1];
      assign write[4+part] = loads ? writes_load : result_valid && done_results[3*SlotBits+2];
      assign stored[Word*GridBits+:GridBits] = part == 1 && real_words_q ? '0 : x0[Word*WordBits+:GridBits];
    end

    fft_line_store #(.WordBits(WordBits), .SlotBits(SlotBits)) u_line (
        .clk_i, .write_i(write),
        .slots_i({loads ? {pair, pair} : {done_results[2*(SlotBits+1)+:SlotBits], done_results[SlotBits+1+:SlotBits]},
                  done_results[0+:SlotBits]}),
        .words_i(words), .read_i(issues), .sources_i(own_sources),
        .words_o({x2[lane*2*WordBits+:2*WordBits], x1[lane*2*WordBits+:2*WordBits], x0[lane*2*WordBits+:2*WordBits]}));

    ram #(.Width(7 + 2 * FactorBits), .Depth(1 << FactorIndexBits)) u_factors (
        .clk_i, .write_i(load_factor_i && load_entry_i[87+:16] == 16'(lane)),
        .write_address_i(load_index_i[FactorIndexBits-1:0]),
        .write_data_i({load_entry_i[80+:7], load_entry_i[40+:FactorBits], load_entry_i[0+:FactorBits]}), .read_i(issues),
        .read_address_i(FactorIndexBits'(step.factors) + FactorIndexBits'(instruction.own)),
        .read_data_o({shifts[lane*7+:7], own_factor}));

    assign factors[lane*2*FactorBits+:2*FactorBits] = takes_root_q ? root_q : own_factor;
  end

  if (Groups * Banks > 2 * Lanes) begin : g_padding
    assign stored[Groups*Banks*GridBits-1:2*Lanes*GridBits] = '0;
  end

  assign write_data_o = DataBits'(stored[group_q*Banks*GridBits+:Banks*GridBits]);

  logic unused_sweep_ready, unused_step;
  logic [31:0] unused_items[2];
  logic [7:0] unused_tag;

  fft_unit #(
      .Multipliers(Multipliers), .GridBits(GridBits), .KernelBits(KernelBits), .TwiddleBits(TwiddleBits),
      .Radix2(Radix2), .Radix3(Radix3), .Radix5(Radix5), .Depth(Depth)
  ) u_unit (
      .clk_i, .rst_ni, .sweep_valid_i(operands_q && !is_store_q), .sweep_ready_o(unused_sweep_ready),
      .sweep_tag_i(8'd0), .sweep_op_i(op_q), .sweep_items_i(32'(Lanes)), .sweep_waits_i(1'b0),
      .operand_valid_i(operands_q && !is_store_q), .operand_ready_o(unit_ready), .operand_item_o(unused_items[0]),
      .operand_step_o(unused_step), .operand_x0_i(x0), .operand_x1_i(x1), .operand_x2_i(x2),
      .operand_factors_i(factors), .operand_inverse_i({Lanes{inverse_q}}), .operand_shifts_i(shifts),
      .result_valid_o(result_valid), .result_ready_i(1'b1), .result_tag_o(unused_tag), .result_item_o(unused_items[1]),
      .result_firsts_o(firsts), .result_seconds_o(seconds), .result_totals_o(totals), .result_overflows_o(overflows));

  logic [Lanes-1:0] overflows_q;
  always_ff @(posedge clk_i) overflows_q <= rst_ni && result_valid ? overflows & ~({Lanes{1'b1}} << done_lanes) : '0;
  assign overflow_o = |overflows_q;

  logic unused;
  assign unused = ^{root, sources, results, x0, queue_room};
endmodule
