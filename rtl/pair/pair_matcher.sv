`default_nettype none

// Tries a streamed atom against the stored ones, a row of MatchUnits a cycle, and gives out the matches one by one.
//
// - Timing: a row takes a cycle for each of its matches, and at least one. With ForcesPerCycle 1, a match between two
//   atoms with van der Waals forces takes two. A sweep's first cycle comes out three cycles after its offer, with no
//   register. The sweep is taken with its last row.
// - Back-pressure: none at the output, where last_o marks each sweep's last cycle, with a match or without.
module pair_matcher #(
    parameter int MatchUnits = 8,
    parameter int Rows = 8,
    parameter int ForcesPerCycle = 1,
    localparam int Slots = Rows * MatchUnits,
    localparam int SlotBits = $clog2(Slots),
    localparam int AtomBits = 3 * pair_pkg::CoarseBits + 1  // A coarse position, and above it the van der Waals flag.
) (
    input  wire                 clk_i,
    input  wire                 rst_ni,
    input  wire                 store_i,
    input  wire  [SlotBits-1:0] store_slot_i,
    input  wire  [AtomBits-1:0] store_atom_i,
    input  wire                 sweep_valid_i,
    output logic                sweep_ready_o,
    input  wire  [AtomBits-1:0] sweep_atom_i,
    input  wire  [SlotBits-1:0] sweep_last_slot_i,
    input  wire  [   Slots-1:0] sweep_excluded_i,
    output logic                match_o,
    output logic [SlotBits-1:0] slot_o,
    output logic                excluded_o,
    output logic                last_o
);
  localparam int RowBits = $clog2(Rows);
  localparam int TagBits = MatchUnits + RowBits + 1;
  localparam logic [SlotBits-1:0] RowSlots = SlotBits'(MatchUnits);

  // The rows of a sweep. They stand still while the queue is full.
  logic enable, is_last_row, tried;
  logic [RowBits-1:0] row_q;
  logic [SlotBits-1:0] slots_left;
  logic [AtomBits-1:0] streamed_q;
  logic [TagBits-1:0] tag;
  logic [MatchUnits-1:0] passed, slow;

  assign slots_left    = sweep_last_slot_i - SlotBits'(row_q) * RowSlots;
  assign is_last_row   = slots_left < RowSlots;
  assign sweep_ready_o = enable && is_last_row;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) row_q <= '0;
    else if (sweep_valid_i && enable) row_q <= is_last_row ? '0 : row_q + 1'b1;
    if (enable) streamed_q <= sweep_atom_i;
  end

  valid_delay #(.Cycles(2)) u_tried (.clk_i, .rst_ni, .enable_i(enable), .valid_i(sweep_valid_i), .valid_o(tried));
  delay #(.Width(TagBits), .Cycles(2)) u_tag (
      .clk_i, .enable_i(enable), .value_i({sweep_excluded_i[row_q*MatchUnits+:MatchUnits], row_q, is_last_row}),
      .value_o(tag));

  for (genvar lane = 0; lane < MatchUnits; lane++) begin : g_lane
    logic [AtomBits-1:0] stored;
    logic is_candidate, may_match, has_both;

    ram #(.Width(AtomBits), .Depth(Rows)) u_stored (
        .clk_i, .write_i(store_i && store_slot_i % RowSlots == SlotBits'(lane)),
        .write_address_i(RowBits'(store_slot_i / RowSlots)), .write_data_i(store_atom_i),
        .read_i(enable && sweep_valid_i), .read_address_i(row_q), .read_data_o(stored));
    match_unit u_match (
        .clk_i, .enable_i(enable), .streamed_i(streamed_q[AtomBits-2:0]), .stored_i(stored[AtomBits-2:0]),
        .may_match_o(may_match));
    delay #(.Width(1), .Cycles(2)) u_candidate (
        .clk_i, .enable_i(enable), .value_i(lane == 0 || slots_left > SlotBits'(lane - 1)), .value_o(is_candidate));
    delay #(.Width(1), .Cycles(1)) u_both (
        .clk_i, .enable_i(enable), .value_i(streamed_q[AtomBits-1] && stored[AtomBits-1]), .value_o(has_both));

    assign passed[lane] = is_candidate && may_match;
    assign slow[lane]   = ForcesPerCycle == 1 && has_both;
  end

  // The queue's first row gives up its matches, lowest lane first.
  logic queued, is_last, waits, waited_q, row_ends;
  logic [RowBits-1:0] row;
  logic [MatchUnits-1:0] row_passed, row_slow, row_excluded, done_q, left, next;

  fifo #(.Width(2 * MatchUnits + TagBits), .Depth(2)) u_queue (
      .clk_i, .rst_ni, .in_valid_i(tried), .in_ready_o(enable), .in_data_i({passed, slow, tag}),
      .out_valid_o(queued), .out_ready_i(row_ends), .out_data_o({row_passed, row_slow, row_excluded, row, is_last}));

  assign left = queued ? row_passed & ~done_q : '0;
  for (genvar lane = 0; lane < MatchUnits; lane++) begin : g_next
    assign next[lane] = left[lane] && (left & ~({MatchUnits{1'b1}} << lane)) == '0;
  end

  assign waits      = (next & row_slow) != '0 && !waited_q;
  assign row_ends   = left == next && !waits;
  assign match_o    = left != '0 && !waits;
  assign excluded_o = (next & row_excluded) != '0;
  assign last_o     = queued && row_ends && is_last;

  logic [SlotBits-1:0] next_lane;
  always_comb begin
    next_lane = '0;
    for (int lane = 0; lane < MatchUnits; lane++) next_lane |= next[lane] ? SlotBits'(lane) : '0;
  end
  assign slot_o = SlotBits'(row) * RowSlots + next_lane;

  always_ff @(posedge clk_i) begin
    waited_q <= rst_ni && waits;
    if (!rst_ni || row_ends) done_q <= '0;
    else if (!waits) done_q <= done_q | next;
  end
endmodule
