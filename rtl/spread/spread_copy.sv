`default_nettype none

// One copy of the grid that atoms are spread to. The engines that share it take turns to add a row.
//
// - The main memory reads and clears it; words that it has not just read are given as zeros.
//   `wanted_i` keeps the engines off the banks for that.
// - Timing: a row each cycle, or one for each of its words in the fullest bank. `added_o` comes 6 cycles after a row.
module spread_copy #(
    parameter int Engines = 2,
    parameter int RowPoints = 8,
    parameter int Banks = 8,
    parameter int GridBits = 32,
    parameter int CopyBits = 10,
    localparam int PointBits = stencil_pkg::PointBits,
    localparam int RowBits = 3 * stencil_pkg::PlaceBits + PointBits + RowPoints * GridBits,
    localparam int IndexBits = CopyBits - $clog2(Banks)
) (
    input  wire                                  clk_i,
    input  wire                                  rst_ni,
    input  wire  [node_pkg::StencilTaskBits-1:0] task_i,
    input  wire  [                  Engines-1:0] row_valid_i,
    output logic [                  Engines-1:0] row_ready_o,
    input  wire  [          Engines*RowBits-1:0] rows_i,           // {place, points, values}
    output logic                                 added_o,
    output logic                                 overflow_o,
    input  wire                                  wanted_i,
    input  wire  [                    Banks-1:0] read_i,
    input  wire  [          Banks*IndexBits-1:0] read_indices_i,
    output logic [           Banks*GridBits-1:0] read_words_o,
    input  wire  [                    Banks-1:0] clear_i,
    input  wire  [          Banks*IndexBits-1:0] clear_indices_i
);
  /*verilator no_inline_module*/
  localparam int BankBits = Banks > 1 ? $clog2(Banks) : 1;

  logic [Engines-1:0] grant;
  logic [RowBits-1:0] row;
  logic has_room, queued, addresser_ready, addressed, scheduler_ready;
  logic [3*stencil_pkg::PlaceBits-1:0] place;
  logic [PointBits-1:0] points;
  logic [RowPoints*GridBits-1:0] queued_values, values;
  logic [RowPoints-1:0] lanes, unused_served;
  logic [RowPoints*CopyBits-1:0] addresses;
  logic [RowPoints*BankBits-1:0] unused_lane_banks;
  logic [Banks-1:0] banks, overflows;
  logic [Banks*IndexBits-1:0] indices;
  logic [Banks*GridBits-1:0] words;
  logic [2:0] unused;

  assign row_ready_o = has_room ? grant : '0;
  assign overflow_o  = |overflows;

  round_robin_arbiter #(.Inputs(Engines)) u_arbiter (
      .clk_i, .rst_ni, .request_i(row_valid_i), .served_i(has_room), .grant_o(grant));

  always_comb begin
    row = '0;
    for (int i = 0; i < Engines; i++) row |= rows_i[i*RowBits+:RowBits] & {RowBits{grant[i] || Engines == 1}};
  end

  // It keeps the banks' stalls off the engines' enables.
  fifo #(.Width(RowBits), .Depth(2)) u_rows (
      .clk_i, .rst_ni, .in_valid_i(|row_valid_i), .in_ready_o(has_room), .in_data_i(row),
      .out_valid_o(queued), .out_ready_i(addresser_ready), .out_data_o({place, points, queued_values}));

  row_addresser #(.Axis(0), .RowPoints(RowPoints), .AddressBits(CopyBits), .CargoBits(RowPoints * GridBits)) u_addresser (
      .clk_i, .rst_ni, .task_i, .valid_i(queued), .ready_o(addresser_ready), .place_i(place), .points_i(points),
      .cargo_i(queued_values), .valid_o(addressed), .ready_i(scheduler_ready), .lanes_o(lanes), .addresses_o(addresses),
      .cargo_o(values));

  bank_scheduler #(.Lanes(RowPoints), .Banks(Banks), .AddressBits(CopyBits), .WordBits(GridBits)) u_turns (
      .clk_i, .rst_ni, .valid_i(addressed), .ready_o(scheduler_ready), .lanes_i(lanes), .addresses_i(addresses),
      .words_i(values), .tag_i(1'b0), .holds_o(unused[0]), .held_tag_o(unused[1]), .allow_i(!wanted_i),
      .last_turn_o(added_o), .tag_o(unused[2]), .banks_o(banks), .bank_indices_o(indices), .bank_words_o(words),
      .served_o(unused_served), .lane_banks_o(unused_lane_banks));

  for (genvar bank = 0; bank < Banks; bank++) begin : g_bank
    logic [GridBits-1:0] word;
    logic [IndexBits+GridBits:0] unused_stored;
    logic was_read_q;

    always_ff @(posedge clk_i) was_read_q <= read_i[bank];
    assign read_words_o[bank*GridBits+:GridBits] = was_read_q ? word : '0;

    summing_bank #(.Width(GridBits), .IndexBits(IndexBits)) u_bank (
        .clk_i, .rst_ni, .read_i(read_i[bank]), .read_index_i(read_indices_i[bank*IndexBits+:IndexBits]),
        .read_word_o(word), .write_i(banks[bank] || clear_i[bank]), .add_i(banks[bank]),
        .write_index_i(banks[bank] ? indices[bank*IndexBits+:IndexBits] : clear_indices_i[bank*IndexBits+:IndexBits]),
        .write_word_i(banks[bank] ? words[bank*GridBits+:GridBits] : '0), .stored_o(unused_stored[0]),
        .stored_index_o(unused_stored[1+:IndexBits]), .stored_word_o(unused_stored[1+IndexBits+:GridBits]),
        .overflow_o(overflows[bank]));
  end
endmodule
