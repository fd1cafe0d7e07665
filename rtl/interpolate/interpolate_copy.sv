`default_nettype none

// One copy of the potential that atoms are interpolated from. The engines that share it take turns to read a row, and
// the main memory writes it.
//
// - Timing: a row each cycle, or one for each of its words in the fullest bank. It is given 8 cycles after it was taken.
module interpolate_copy #(
    parameter int Engines = 2,
    parameter int RowPoints = 8,
    parameter int Banks = 8,
    parameter int GridBits = 32,
    parameter int CopyBits = 10,
    localparam int PointBits = stencil_pkg::PointBits,
    localparam int AskBits = 3 * stencil_pkg::PlaceBits + PointBits,
    localparam int IndexBits = CopyBits - $clog2(Banks)
) (
    input  wire                                  clk_i,
    input  wire                                  rst_ni,
    input  wire  [node_pkg::StencilTaskBits-1:0] task_i,
    input  wire  [                  Engines-1:0] ask_valid_i,
    output logic [                  Engines-1:0] ask_ready_o,
    input  wire  [          Engines*AskBits-1:0] asks_i,           // {place, points}
    output logic [                  Engines-1:0] fetched_o,
    output logic [       RowPoints*GridBits-1:0] values_o,
    input  wire  [                    Banks-1:0] write_i,
    input  wire  [          Banks*IndexBits-1:0] write_indices_i,
    input  wire  [           Banks*GridBits-1:0] write_words_i
);
  /*verilator no_inline_module*/
  localparam int BankBits = Banks > 1 ? $clog2(Banks) : 1;

  logic [Engines-1:0] grant, queued_engine, addressed_engine, engine, gathered_engine, unused_engine;
  logic [AskBits-1:0] ask;
  logic has_room, queued, addresser_ready, addressed, scheduler_ready, last_turn, gathered, unused_holds;
  logic [3*stencil_pkg::PlaceBits-1:0] place;
  logic [PointBits-1:0] points;
  logic [RowPoints-1:0] lanes, served;
  logic [RowPoints*CopyBits-1:0] addresses;
  logic [RowPoints*BankBits-1:0] lane_banks;
  logic [Banks-1:0] banks, unused_words;
  logic [Banks*IndexBits-1:0] indices;
  logic [Banks*GridBits-1:0] words;

  assign ask_ready_o = has_room ? grant : '0;
  assign fetched_o   = gathered ? gathered_engine : '0;

  round_robin_arbiter #(.Inputs(Engines)) u_arbiter (
      .clk_i, .rst_ni, .request_i(ask_valid_i), .served_i(has_room), .grant_o(grant));

  always_comb begin
    ask = '0;
    for (int i = 0; i < Engines; i++) ask |= asks_i[i*AskBits+:AskBits] & {AskBits{grant[i] || Engines == 1}};
  end

  fifo #(.Width(Engines + AskBits), .Depth(2)) u_asks (
      .clk_i, .rst_ni, .in_valid_i(|ask_valid_i), .in_ready_o(has_room), .in_data_i({grant, ask}),
      .out_valid_o(queued), .out_ready_i(addresser_ready), .out_data_o({queued_engine, place, points}));

  row_addresser #(.Axis(2), .RowPoints(RowPoints), .AddressBits(CopyBits), .CargoBits(Engines)) u_addresser (
      .clk_i, .rst_ni, .task_i, .valid_i(queued), .ready_o(addresser_ready), .place_i(place), .points_i(points),
      .cargo_i(queued_engine), .valid_o(addressed), .ready_i(scheduler_ready), .lanes_o(lanes), .addresses_o(addresses),
      .cargo_o(addressed_engine));

  bank_scheduler #(.Lanes(RowPoints), .Banks(Banks), .AddressBits(CopyBits), .WordBits(1), .TagBits(Engines)) u_turns (
      .clk_i, .rst_ni, .valid_i(addressed), .ready_o(scheduler_ready), .lanes_i(lanes), .addresses_i(addresses),
      .words_i({RowPoints{1'b0}}), .tag_i(addressed_engine), .holds_o(unused_holds), .held_tag_o(unused_engine),
      .allow_i(1'b1), .last_turn_o(last_turn), .tag_o(engine), .banks_o(banks), .bank_indices_o(indices),
      .bank_words_o(unused_words), .served_o(served), .lane_banks_o(lane_banks));

  for (genvar bank = 0; bank < Banks; bank++) begin : g_bank
    ram #(.Width(GridBits), .Depth(1 << IndexBits)) u_words (
        .clk_i, .write_i(write_i[bank]), .write_address_i(write_indices_i[bank*IndexBits+:IndexBits]),
        .write_data_i(write_words_i[bank*GridBits+:GridBits]), .read_i(banks[bank]),
        .read_address_i(indices[bank*IndexBits+:IndexBits]), .read_data_o(words[bank*GridBits+:GridBits]));
  end

  bank_gatherer #(.Lanes(RowPoints), .Banks(Banks), .WordBits(GridBits), .TagBits(Engines)) u_gatherer (
      .clk_i, .rst_ni, .last_turn_i(last_turn), .tag_i(engine), .served_i(served), .lane_banks_i(lane_banks),
      .bank_words_i(words), .valid_o(gathered), .tag_o(gathered_engine), .words_o(values_o));
endmodule
