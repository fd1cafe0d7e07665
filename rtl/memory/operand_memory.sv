`default_nettype none

// What a solver reads: two mirrors of the main memory's banks, each with a read port of its own. Both take one access,
// from different addresses. So they meet the same conflicts, and stay in step.
//
// - The mirrors lack the spreading engines' copies, so a solver cannot read a spread grid before it has been sent.
// - Timing: an access each cycle, or one for each of its words in the fullest bank. Its rows are offered 8 cycles later.
module operand_memory #(
    parameter int Banks = 8,
    parameter int Lanes = 8,  // At most Banks.
    parameter int GridBits = 32,
    parameter int AddressBits = 16,
    parameter int TagBits = 8,
    localparam int AccessBits = node_pkg::AccessBits,
    localparam int IndexBits = AddressBits - $clog2(Banks),
    localparam int RowBits = Lanes * GridBits
) (
    input  wire                        clk_i,
    input  wire                        rst_ni,
    // As main_memory has them.
    input  wire  [          Banks-1:0] stored_i,
    input  wire  [Banks*IndexBits-1:0] stored_indices_i,
    input  wire  [ Banks*GridBits-1:0] stored_words_i,
    input  wire                        ask_valid_i,
    output logic                       ask_ready_o,
    input  wire  [    AccessBits-25:0] ask_pattern_i,     // An access without its address.
    input  wire  [           2*24-1:0] ask_addresses_i,
    input  wire  [        TagBits-1:0] ask_tag_i,
    output logic                       valid_o,
    input  wire                        ready_i,
    output logic [      2*RowBits-1:0] rows_o,
    output logic [        TagBits-1:0] tag_o
);
  localparam int BankBits = Banks > 1 ? $clog2(Banks) : 1;

  logic reads;
  logic [1:0] taken, gathered;
  logic [2*RowBits-1:0] rows;

  fetcher #(.DataBits(2 * RowBits), .TagBits(TagBits)) u_fetcher (
      .clk_i, .rst_ni, .ask_valid_i, .ask_ready_o, .ask_tag_i, .read_valid_o(reads), .read_ready_i(taken[0]),
      .fetched_i(gathered[0]), .fetched_data_i(rows), .valid_o, .ready_i, .data_o(rows_o), .tag_o);

  for (genvar side = 0; side < 2; side++) begin : g_side
    logic expanded, scheduler_ready, last_turn;
    logic [Lanes-1:0] lanes, served;
    logic [Lanes*AddressBits-1:0] addresses;
    logic [Lanes*BankBits-1:0] lane_banks;
    logic [Banks-1:0] banks, unused_words;
    logic [Banks*IndexBits-1:0] indices;
    logic [Banks*GridBits-1:0] words;
    logic [5:0] unused;

    memory_port #(.Clients(1), .Lanes(Lanes), .AddressBits(AddressBits), .CargoBits(1)) u_port (
        .clk_i, .rst_ni, .valid_i(reads), .ready_o(taken[side]), .accesses_i({ask_pattern_i, ask_addresses_i[24*side+:24]}),
        .cargoes_i(1'b0), .valid_o(expanded), .ready_i(scheduler_ready), .total_o(unused[0]), .lanes_o(lanes),
        .addresses_o(addresses), .cargo_o(unused[1]));

    bank_scheduler #(.Lanes(Lanes), .Banks(Banks), .AddressBits(AddressBits), .WordBits(1)) u_turns (
        .clk_i, .rst_ni, .valid_i(expanded), .ready_o(scheduler_ready), .lanes_i(lanes), .addresses_i(addresses),
        .words_i({Lanes{1'b0}}), .tag_i(1'b0), .holds_o(unused[2]), .held_tag_o(unused[3]), .allow_i(1'b1),
        .last_turn_o(last_turn), .tag_o(unused[4]), .banks_o(banks), .bank_indices_o(indices),
        .bank_words_o(unused_words), .served_o(served), .lane_banks_o(lane_banks));

    for (genvar bank = 0; bank < Banks; bank++) begin : g_bank
      ram #(.Width(GridBits), .Depth(1 << IndexBits)) u_words (
          .clk_i, .write_i(stored_i[bank]), .write_address_i(stored_indices_i[bank*IndexBits+:IndexBits]),
          .write_data_i(stored_words_i[bank*GridBits+:GridBits]), .read_i(banks[bank]),
          .read_address_i(indices[bank*IndexBits+:IndexBits]), .read_data_o(words[bank*GridBits+:GridBits]));
    end

    bank_gatherer #(.Lanes(Lanes), .Banks(Banks), .WordBits(GridBits)) u_gatherer (
        .clk_i, .rst_ni, .last_turn_i(last_turn), .tag_i(1'b0), .served_i(served), .lane_banks_i(lane_banks),
        .bank_words_i(words), .valid_o(gathered[side]), .tag_o(unused[5]), .words_o(rows[side*RowBits+:RowBits]));
  end

  logic unused_in_step;
  assign unused_in_step = taken[1] ^ gathered[1];

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni) sides_stay_in_step : assert (taken[0] == taken[1] && gathered[0] == gathered[1]);
  end
`endif
endmodule
