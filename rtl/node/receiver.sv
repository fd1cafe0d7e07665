`default_nettype none

// Turns arriving packets into counted writes. A packet's header names its message, and the table of arrivals says
// where that message goes in this node.
//
// - An arrival is {add, counter, part}. One without words is a multicast that only passes through.
// - Inputs take turns. The last is the node's own copies, which the pacer does not hold up.
// - Timing: an access each cycle. A packet's first is offered 9 cycles after it was taken.
module receiver #(
    parameter int Inputs = 7,
    parameter int Banks = 8,
    parameter int GridBits = 32,
    parameter int AddressBits = 16,
    parameter int PayloadBits = 128,
    parameter int IdBits = 8,
    localparam int DataBits = Banks * GridBits > node_pkg::TotalBits ? Banks * GridBits : node_pkg::TotalBits,
    localparam int PacketBits = node_pkg::HeaderBits + PayloadBits,
    localparam int ArrivalBits = 17 + node_pkg::PartBits
) (
    input  wire                             clk_i,
    input  wire                             rst_ni,
    input  wire                             load_i,
    input  wire  [              IdBits-1:0] load_index_i,
    input  wire  [         ArrivalBits-1:0] load_entry_i,
    input  wire  [                    31:0] interval_i,      // For the pacer.
    input  wire  [              Inputs-1:0] packet_valid_i,
    output logic [              Inputs-1:0] packet_ready_o,
    input  wire  [   Inputs*PacketBits-1:0] packets_i,
    output logic                            write_valid_o,
    input  wire                             write_ready_i,
    output logic [node_pkg::AccessBits-1:0] write_access_o,
    output logic [node_pkg::EffectBits-1:0] write_effect_o,
    output logic [            DataBits-1:0] write_data_o,
    output logic                            stray_o          // A packet lay past its message's end, and was dropped.
);
  localparam int PacketWords = PayloadBits / GridBits;
  localparam int Pieces = (PacketWords + Banks - 1) / Banks;
  localparam int PieceBits = Pieces > 1 ? $clog2(Pieces) : 1;
  localparam int PieceDataBits = DataBits < PayloadBits ? DataBits : PayloadBits;
  localparam logic [Inputs-1:0] Own = Inputs'(1) << (Inputs - 1);

  // Choosing a packet.
  logic [Inputs-1:0] grant;
  /* verilator lint_off UNUSEDSIGNAL */
  logic [PacketBits-1:0] chosen, packet;
  /* verilator lint_on UNUSEDSIGNAL */
  logic has_room, allowed, takes, queued, advance;

  assign takes          = has_room && (allowed || grant == Own);
  assign packet_ready_o = takes ? grant : '0;

  round_robin_arbiter #(.Inputs(Inputs)) u_arbiter (
      .clk_i, .rst_ni, .request_i(packet_valid_i), .served_i(takes), .grant_o(grant));
  pacer u_pacer (.clk_i, .rst_ni, .allows_o(allowed), .passes_i(|(packet_ready_o & ~Own)), .interval_i);

  always_comb begin
    chosen = '0;
    for (int i = 0; i < Inputs; i++) chosen |= packets_i[i*PacketBits+:PacketBits] & {PacketBits{grant[i]}};
  end

  fifo #(.Width(PacketBits), .Depth(2)) u_chosen (
      .clk_i, .rst_ni, .in_valid_i(|packet_ready_o), .in_ready_o(has_room), .in_data_i(chosen),
      .out_valid_o(queued), .out_ready_i(advance), .out_data_o(packet));

  // Looking it up, and finding how many of its message's words are left.
  node_pkg::part_t found, part_q;
  logic [16:0] found_effect, effect_q;
  logic [PayloadBits-1:0] payload;
  logic [19:0] found_first_q, packet_first_q, left_q, first;
  logic [5:0] count;
  logic [PieceBits-1:0] piece;
  logic found_q, valid_q, locator_ready, last_piece;

  assign advance = !valid_q || (locator_ready && last_piece);

  ram #(.Width(ArrivalBits), .Depth(1 << IdBits)) u_arrivals (
      .clk_i, .write_i(load_i), .write_address_i(load_index_i), .write_data_i(load_entry_i),
      .read_i(advance && queued), .read_address_i(packet[32+:IdBits]), .read_data_o({found_effect, found}));
  delay #(.Width(PayloadBits), .Cycles(2)) u_payload (
      .clk_i, .enable_i(advance), .value_i(packet[node_pkg::HeaderBits+:PayloadBits]), .value_o(payload));

  always_ff @(posedge clk_i) begin
    stray_o <= rst_ni && found_q && found.words != '0 && found_first_q >= found.words;
    if (!rst_ni) {found_q, valid_q} <= '0;
    else if (advance) {found_q, valid_q} <= {queued, found_q && found_first_q < found.words};
    if (advance) begin
      found_first_q <= 20'(packet[48+:16]) * 20'(PacketWords);
      {effect_q, part_q, packet_first_q, left_q} <= {found_effect, found, found_first_q, found.words - found_first_q};
    end
  end

  packet_cutter #(.Banks(Banks), .PacketWords(PacketWords)) u_cutter (
      .clk_i, .rst_ni, .packet_first_i(packet_first_q), .left_i(left_q), .next_i(valid_q && locator_ready),
      .piece_o(piece), .first_o(first), .count_o(count), .last_o(last_piece));

  logic [PieceDataBits-1:0] data;

  assign write_data_o = DataBits'(data);

  word_locator #(.AddressBits(AddressBits), .CargoBits(node_pkg::EffectBits + PieceDataBits)) u_locator (
      .clk_i, .rst_ni, .valid_i(valid_q), .ready_o(locator_ready), .part_i(part_q), .first_i(first), .count_i(count),
      .cargo_i({effect_q[16], count, effect_q[15:0], PieceDataBits'(payload >> piece * Banks * GridBits)}),
      .valid_o(write_valid_o), .ready_i(write_ready_i), .access_o(write_access_o), .cargo_o({write_effect_o, data}));
endmodule
