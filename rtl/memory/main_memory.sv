`default_nettype none

// A node's memory: Banks banks behind one read port and one write port, and a small bank for totals of 64 bits.
//
// - The spreading engines' copies add to the first 2^CopyBits words, and overwriting a word clears them. The
//   interpolation engines' copies mirror the next 2^CopyBits, and the solvers' operand memories all. So the banks' side
//   of both ports is brought out.
// - A sum needs the banks' read ports. It goes before reads, but one of the last writer, the receiver, waits for
//   reader 0, the sender, unless that would hold up another writer: writes keep their order. A total does not wait,
//   since it comes amid a solver's packets, and would stop them all for one word.
// - Timing: an access takes a cycle for each word in its fullest bank. A read is given 7 + SumCycles cycles after it
//   was taken. A write is reported after 5, and is in memory before any read that the report sets off.
module main_memory #(
    parameter int Banks = 8,
    parameter int GridBits = 32,
    parameter int AddressBits = 16,
    parameter int CopyBits = 10,
    parameter int SumCycles = 1,
    parameter int Readers = 2,
    parameter int Writers = 2,
    localparam int AccessBits = node_pkg::AccessBits,
    localparam int EffectBits = node_pkg::EffectBits,
    localparam int TotalBits = node_pkg::TotalBits,
    localparam int RowBits = Banks * GridBits,
    localparam int DataBits = RowBits > TotalBits ? RowBits : TotalBits,
    localparam int IndexBits = AddressBits - $clog2(Banks),
    localparam int CopyIndexBits = CopyBits - $clog2(Banks)
) (
    input  wire                           clk_i,
    input  wire                           rst_ni,
    input  wire  [           Readers-1:0] read_valid_i,
    output logic [           Readers-1:0] read_ready_o,
    input  wire  [Readers*AccessBits-1:0] read_accesses_i,
    output logic [           Readers-1:0] fetched_o,
    output logic [          DataBits-1:0] fetched_data_o,
    input  wire  [           Writers-1:0] write_valid_i,
    output logic [           Writers-1:0] write_ready_o,
    input  wire  [Writers*AccessBits-1:0] write_accesses_i,
    input  wire  [Writers*EffectBits-1:0] write_effects_i,
    input  wire  [  Writers*DataBits-1:0] write_data_i,
    output logic                          written_o,
    output logic [        EffectBits-1:0] written_effect_o,
    output logic                          overflow_o,
    // The copies. `sums_wanted_o` warns of a turn at the spreading engines' banks, a cycle ahead.
    output logic                          sums_wanted_o,
    output logic [             Banks-1:0] sums_read_o,
    output logic [Banks*CopyIndexBits-1:0] sums_read_indices_o,
    output logic [             Banks-1:0] sums_clear_o,
    output logic [Banks*CopyIndexBits-1:0] sums_clear_indices_o,
    output logic [           RowBits-1:0] own_words_o,       // A cycle after any read.
    input  wire  [           RowBits-1:0] sums_i,            // Those, plus the copies' words, SumCycles later.
    output logic [             Banks-1:0] mirror_write_o,
    output logic [Banks*CopyIndexBits-1:0] mirror_indices_o,
    output logic [             Banks-1:0] stored_o,
    output logic [   Banks*IndexBits-1:0] stored_indices_o,
    output logic [           RowBits-1:0] stored_words_o
);
  localparam int BankBits = Banks > 1 ? $clog2(Banks) : 1;
  localparam int TotalIndexBits = 6;

  // Where an access goes. All of its words are in the part of memory that its first is in.
  typedef struct packed {
    logic total;
    logic sums;
  } place_t;

  function automatic logic [1:0] place_of(input logic total, input logic [AddressBits-1:0] address);
    place_of = {total, !total && address >> CopyBits == 0};
  endfunction

  logic read_holds, write_holds, held_is_arrival, unit_waits_q, read_goes_first;
  logic [Readers-1:0] held_reader;
  node_pkg::effect_t held_effect, effect;
  place_t held_read_place, held_write_place, read_place, write_place;

  assign read_goes_first = !(write_holds && held_effect.add) ||
      (held_is_arrival && !held_write_place.total && !unit_waits_q && read_holds && held_reader[0]);
  assign sums_wanted_o   = (read_holds && held_read_place.sums) || (write_holds && held_write_place.sums && !held_effect.add);

  logic [Banks*IndexBits-1:0] read_indices, write_indices;
  logic [RowBits-1:0] write_words;

  // Reading.
  logic [Readers*Readers-1:0] reader_bits;
  logic read_valid, read_ready, read_total, last_read, gathered, gathered_total;
  logic [Readers-1:0] expanded_reader, reader, gathered_reader;
  logic [Banks-1:0] read_lanes, read_banks, served, unused_read_words;
  logic [Banks*AddressBits-1:0] read_addresses;
  logic [Banks*BankBits-1:0] lane_banks;

  for (genvar i = 0; i < Readers; i++) begin : g_reader
    assign reader_bits[i*Readers+:Readers] = Readers'(1) << i;
  end

  memory_port #(.Clients(Readers), .Lanes(Banks), .AddressBits(AddressBits), .CargoBits(Readers)) u_read_port (
      .clk_i, .rst_ni, .valid_i(read_valid_i), .ready_o(read_ready_o), .accesses_i(read_accesses_i),
      .cargoes_i(reader_bits), .valid_o(read_valid), .ready_i(read_ready), .total_o(read_total), .lanes_o(read_lanes),
      .addresses_o(read_addresses), .cargo_o(expanded_reader));

  bank_scheduler #(.Lanes(Banks), .Banks(Banks), .AddressBits(AddressBits), .WordBits(1), .TagBits(Readers + 2))
      u_read_turns (
      .clk_i, .rst_ni, .valid_i(read_valid), .ready_o(read_ready), .lanes_i(read_lanes), .addresses_i(read_addresses),
      .words_i({Banks{1'b0}}), .tag_i({expanded_reader, place_of(read_total, read_addresses[AddressBits-1:0])}),
      .holds_o(read_holds), .held_tag_o({held_reader, held_read_place}), .allow_i(read_goes_first),
      .last_turn_o(last_read), .tag_o({reader, read_place}), .banks_o(read_banks), .bank_indices_o(read_indices),
      .bank_words_o(unused_read_words), .served_o(served), .lane_banks_o(lane_banks));

  // Writing.
  localparam int CargoBits = 1 + EffectBits + DataBits;

  logic [Writers*CargoBits-1:0] cargoes;
  logic is_arrival, unused_is_arrival, write_valid, write_ready, write_total;
  logic [Banks-1:0] write_lanes, write_banks, unused_served;
  logic [Banks*AddressBits-1:0] write_addresses;
  logic [Banks*BankBits-1:0] unused_lane_banks;
  logic [EffectBits-1:0] expanded_effect;
  logic [DataBits-1:0] expanded_data;
  logic [TotalBits-1:0] unused_held_total, new_total;

  for (genvar i = 0; i < Writers; i++) begin : g_writer
    assign cargoes[i*CargoBits+:CargoBits] = {
      i == Writers - 1, write_effects_i[i*EffectBits+:EffectBits], write_data_i[i*DataBits+:DataBits]
    };
  end

  memory_port #(.Clients(Writers), .Lanes(Banks), .AddressBits(AddressBits), .CargoBits(CargoBits))
      u_write_port (
      .clk_i, .rst_ni, .valid_i(write_valid_i), .ready_o(write_ready_o), .accesses_i(write_accesses_i),
      .cargoes_i(cargoes), .valid_o(write_valid), .ready_i(write_ready), .total_o(write_total), .lanes_o(write_lanes),
      .addresses_o(write_addresses), .cargo_o({is_arrival, expanded_effect, expanded_data}));

  logic [2:0] unit_writes_q;  // Within the port, which holds four.

  always_ff @(posedge clk_i) begin
    if (!rst_ni) unit_writes_q <= '0;
    else unit_writes_q <= unit_writes_q + 3'(|write_ready_o[Writers-2:0]) - 3'(write_valid && write_ready && !is_arrival);
    unit_waits_q <= |write_valid_i[Writers-2:0] || unit_writes_q != '0;
  end

  bank_scheduler #(
      .Lanes(Banks), .Banks(Banks), .AddressBits(AddressBits), .WordBits(GridBits), .TagBits(TotalBits + EffectBits + 3)
  ) u_write_turns (
      .clk_i, .rst_ni, .valid_i(write_valid), .ready_o(write_ready), .lanes_i(write_lanes),
      .addresses_i(write_addresses), .words_i(expanded_data[RowBits-1:0]),
      .tag_i({is_arrival, expanded_data[TotalBits-1:0], expanded_effect,
              place_of(write_total, write_addresses[AddressBits-1:0])}),
      .holds_o(write_holds), .held_tag_o({held_is_arrival, unused_held_total, held_effect, held_write_place}),
      .allow_i(!held_effect.add || !read_goes_first), .last_turn_o(written_o),
      .tag_o({unused_is_arrival, new_total, effect, write_place}), .banks_o(write_banks), .bank_indices_o(write_indices),
      .bank_words_o(write_words), .served_o(unused_served), .lane_banks_o(unused_lane_banks));

  assign written_effect_o = effect;
  assign sums_read_o = read_place.sums ? read_banks : '0;
  assign sums_clear_o = write_place.sums && !effect.add ? write_banks : '0;

  // The banks.
  logic [RowBits-1:0] row;
  logic [TotalBits-1:0] own_total, late_total;
  logic [Banks-1:0] overflows;
  logic [TotalIndexBits+TotalBits+1:0] unused_total;

  for (genvar bank = 0; bank < Banks; bank++) begin : g_bank
    logic [IndexBits-1:0] stored_index;

    assign sums_read_indices_o[bank*CopyIndexBits+:CopyIndexBits] = read_indices[bank*IndexBits+:CopyIndexBits];
    assign sums_clear_indices_o[bank*CopyIndexBits+:CopyIndexBits] = write_indices[bank*IndexBits+:CopyIndexBits];
    assign mirror_indices_o[bank*CopyIndexBits+:CopyIndexBits] = stored_index[CopyIndexBits-1:0];
    assign mirror_write_o[bank] = stored_o[bank] && stored_index >> CopyIndexBits == 1;
    assign stored_indices_o[bank*IndexBits+:IndexBits] = stored_index;

    summing_bank #(.Width(GridBits), .IndexBits(IndexBits)) u_bank (
        .clk_i, .rst_ni, .read_i(read_banks[bank]), .read_index_i(read_indices[bank*IndexBits+:IndexBits]),
        .read_word_o(own_words_o[bank*GridBits+:GridBits]), .write_i(write_banks[bank] && !write_place.total),
        .add_i(effect.add), .write_index_i(write_indices[bank*IndexBits+:IndexBits]),
        .write_word_i(write_words[bank*GridBits+:GridBits]), .stored_o(stored_o[bank]), .stored_index_o(stored_index),
        .stored_word_o(stored_words_o[bank*GridBits+:GridBits]), .overflow_o(overflows[bank]));
  end

  summing_bank #(.Width(TotalBits), .IndexBits(TotalIndexBits)) u_totals (
      .clk_i, .rst_ni, .read_i(read_banks[0]), .read_index_i(TotalIndexBits'(read_indices[IndexBits-1:0])),
      .read_word_o(own_total), .write_i(write_banks[0] && write_place.total), .add_i(effect.add),
      .write_index_i(TotalIndexBits'(write_indices[IndexBits-1:0])), .write_word_i(new_total), .stored_o(unused_total[0]),
      .stored_index_o(unused_total[2+:TotalIndexBits]), .stored_word_o(unused_total[2+TotalIndexBits+:TotalBits]),
      .overflow_o(unused_total[1]));

  assign overflow_o = |overflows;

  delay #(.Width(TotalBits), .Cycles(1 + SumCycles)) u_total (
      .clk_i, .enable_i(1'b1), .value_i(own_total), .value_o(late_total));

  bank_gatherer #(.Lanes(Banks), .Banks(Banks), .WordBits(GridBits), .TagBits(Readers + 1), .Latency(1 + SumCycles))
      u_gatherer (
      .clk_i, .rst_ni, .last_turn_i(last_read), .tag_i({reader, read_place.total}), .served_i(served),
      .lane_banks_i(lane_banks), .bank_words_i(sums_i), .valid_o(gathered),
      .tag_o({gathered_reader, gathered_total}), .words_o(row));

  assign fetched_o      = gathered ? gathered_reader : '0;
  assign fetched_data_o = gathered_total ? DataBits'(late_total) : DataBits'(row);

  logic unused;
  assign unused = ^{held_reader, held_effect, held_read_place, held_write_place};
endmodule
