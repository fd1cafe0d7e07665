`default_nettype none

// The packetizer: it reads messages from memory, and packs their words bit to bit behind a header.
//
// - A descriptor is {paths, id, part}. Packets with even and odd numbers each have two paths, for a multicast that goes
//   both ways: from the lowest, even first, even second, odd first, odd second. A second path of zero is not taken.
//   A first path of zero is a copy to this node, which is output 6.
// - Timing: an access each cycle. A packet is offered 9 cycles, and the memory's latency, after its last was due.
module sender #(
    parameter int Banks = 8,
    parameter int GridBits = 32,
    parameter int AddressBits = 16,
    parameter int PayloadBits = 128,
    localparam int DataBits = Banks * GridBits > node_pkg::TotalBits ? Banks * GridBits : node_pkg::TotalBits,
    localparam int PacketBits = node_pkg::HeaderBits + PayloadBits,
    localparam int DescriptorBits = 4 * 32 + 16 + node_pkg::PartBits
) (
    input  wire                             clk_i,
    input  wire                             rst_ni,
    input  wire  [                    31:0] interval_i,       // For the pacer: one packet's,
    input  wire  [                    31:0] pair_interval_i,  // and that of one that goes both ways.
    input  wire                             valid_i,
    output logic                            ready_o,
    input  wire  [      DescriptorBits-1:0] descriptor_i,
    output logic                            read_valid_o,
    input  wire                             read_ready_i,
    output logic [node_pkg::AccessBits-1:0] read_access_o,
    input  wire                             fetched_i,
    input  wire  [            DataBits-1:0] fetched_data_i,
    output logic [                     6:0] packet_valid_o,
    input  wire  [                     6:0] has_room_i,
    output logic [        7*PacketBits-1:0] packets_o
);
  localparam int PacketWords = PayloadBits / GridBits;
  localparam int Pieces = (PacketWords + Banks - 1) / Banks;
  localparam int PieceBits = Pieces > 1 ? $clog2(Pieces) : 1;
  localparam int TagBits = 2 * 32 + 32 + PieceBits + 2;

  node_pkg::part_t part;
  logic [127:0] paths;
  logic [15:0] id, number_q;
  logic [19:0] packet_first_q, left_q, left, first;
  logic [5:0] count;
  logic [PieceBits-1:0] piece;
  logic fresh_q, locator_ready, next, last_piece;

  assign {paths, id, part} = descriptor_i;
  assign left = fresh_q ? part.words : left_q;
  assign next = valid_i && locator_ready;
  assign ready_o = locator_ready && last_piece && left <= 20'(PacketWords);

  packet_cutter #(.Banks(Banks), .PacketWords(PacketWords)) u_cutter (
      .clk_i, .rst_ni, .packet_first_i(packet_first_q), .left_i(left), .next_i(next), .piece_o(piece), .first_o(first),
      .count_o(count), .last_o(last_piece));

  always_ff @(posedge clk_i) begin
    if (!rst_ni || (valid_i && ready_o)) begin
      {fresh_q, number_q, packet_first_q} <= {1'b1, 36'd0};
    end else if (next && last_piece) begin
      fresh_q        <= 1'b0;
      number_q       <= number_q + 1'b1;
      packet_first_q <= packet_first_q + 20'(PacketWords);
      left_q         <= left - 20'(PacketWords);
    end
  end

  logic located, asked, fetched, packs;
  logic [TagBits-1:0] tag;
  /* verilator lint_off UNUSEDSIGNAL */
  logic [DataBits-1:0] data;
  /* verilator lint_on UNUSEDSIGNAL */
  logic [63:0] own_paths;
  logic [31:0] name;
  logic [PieceBits-1:0] own_piece;
  logic is_total, ends_packet;

  word_locator #(.AddressBits(AddressBits), .CargoBits(TagBits)) u_locator (
      .clk_i, .rst_ni, .valid_i, .ready_o(locator_ready), .part_i(part), .first_i(first), .count_i(count),
      .cargo_i({number_q[0] ? paths[127:64] : paths[63:0], number_q, id, piece, part.total, last_piece}),
      .valid_o(located), .ready_i(asked), .access_o(read_access_o), .cargo_o(tag));

  fetcher #(.DataBits(DataBits), .TagBits(TagBits)) u_fetcher (
      .clk_i, .rst_ni, .ask_valid_i(located), .ask_ready_o(asked), .ask_tag_i(tag), .read_valid_o, .read_ready_i,
      .fetched_i, .fetched_data_i, .valid_o(fetched), .ready_i(packs), .data_o(data),
      .tag_o({own_paths, name, own_piece, is_total, ends_packet}));

  logic [PayloadBits-1:0] payload_q;
  logic [63:0] paths_q;
  logic [31:0] name_q;
  logic [6:0] outputs_q, second_output_q, second_output;
  logic allowed, leaves;

  assign second_output = 7'(own_paths[63:32] != '0) << router_pkg::next_port(own_paths[32+:27]);
  assign leaves = outputs_q != '0 && allowed && (outputs_q & ~has_room_i) == '0;
  assign packs = outputs_q == '0 || leaves;
  assign packet_valid_o = leaves ? outputs_q : '0;

  pacer u_pacer (
      .clk_i, .rst_ni, .allows_o(allowed), .passes_i(leaves && !outputs_q[6]),
      .interval_i(second_output_q != '0 ? pair_interval_i : interval_i));

  always_ff @(posedge clk_i) begin
    if (!rst_ni) outputs_q <= '0;
    else if (packs && !(fetched && ends_packet)) outputs_q <= '0;
    else if (packs && own_paths[31:0] == '0) outputs_q <= 7'b1000000;
    else if (packs) outputs_q <= second_output | 7'd1 << router_pkg::next_port(own_paths[26:0]);
    if (packs && fetched) begin
      {paths_q, name_q, second_output_q} <= {own_paths, name, second_output};
      if (is_total) payload_q <= PayloadBits'(data[node_pkg::TotalBits-1:0]);
      else if (own_piece == '0) payload_q <= PayloadBits'(data[Banks*GridBits-1:0]);
      else payload_q <= payload_q | PayloadBits'(data[Banks*GridBits-1:0]) << own_piece * Banks * GridBits;
    end
  end

  for (genvar i = 0; i < 7; i++) begin : g_output
    assign packets_o[i*PacketBits+:PacketBits] = {payload_q, name_q, second_output_q[i] ? paths_q[63:32] : paths_q[31:0]};
  end
endmodule
