`default_nettype none

// The end of one incoming link: the tap for this node's packets, and a buffer for each virtual channel.
//
// - A packet with no hops left goes to the tap alone, and a multicast with hops left to tap and buffer.
// - Timing: a packet is at the tap, or at the front of an empty buffer, one cycle after it came. Its credit goes back
//   one cycle after it left the buffer, or with the tap if it never entered it.
// - Back-pressure: none but the credits. The tap cannot be stalled.
module router_input #(
    parameter int PacketBits = 192,
    parameter int Slots = 4
) (
    input  wire                     clk_i,
    input  wire                     rst_ni,
    input  wire                     link_valid_i,
    input  wire                     link_vc_i,
    input  wire  [  PacketBits-1:0] link_packet_i,
    output logic [             1:0] credit_o,
    output logic [             1:0] tap_credit_o,
    output logic                    tap_valid_o,
    output logic [  PacketBits-1:0] tap_packet_o,
    output logic [             1:0] front_valid_o,
    input  wire  [             1:0] front_pop_i,
    output logic [         2*3-1:0] front_port_o,    // The link that each wants next.
    output logic [2*PacketBits-1:0] front_packet_o
);
  logic arrived, tapped;
  logic [1:0] incoming, push, has_room;
  logic [2:0] next_port;

  assign arrived   = link_packet_i[router_pkg::DownBit-1:0] == '0;
  assign tapped    = link_valid_i && (arrived || link_packet_i[router_pkg::MulticastBit]);
  assign incoming  = {link_valid_i && link_vc_i, link_valid_i && !link_vc_i};
  assign push      = arrived ? 2'b00 : incoming;
  assign next_port = router_pkg::next_port(link_packet_i[router_pkg::DownBit+2:0]);

  for (genvar vc = 0; vc < 2; vc++) begin : g_channel
    logic has_room_for_port, has_port;

    // A packet is routed as it comes. The arbiters would wait too long for a word of the wide buffer.
    fifo #(
        .Width(3),
        .Depth(Slots),
        .InRam(1'b1)
    ) u_ports (
        .clk_i,
        .rst_ni,
        .in_valid_i (push[vc]),
        .in_ready_o (has_room_for_port),
        .in_data_i  (next_port),
        .out_valid_o(has_port),
        .out_ready_i(front_pop_i[vc]),
        .out_data_o (front_port_o[3*vc+:3])
    );

    fifo #(
        .Width(PacketBits),
        .Depth(Slots),
        .InRam(1'b1)
    ) u_buffer (
        .clk_i,
        .rst_ni,
        .in_valid_i (push[vc]),
        .in_ready_o (has_room[vc]),
        .in_data_i  (link_packet_i),
        .out_valid_o(front_valid_o[vc]),
        .out_ready_i(front_pop_i[vc]),
        .out_data_o (front_packet_o[vc*PacketBits+:PacketBits])
    );

`ifndef SYNTHESIS
    always_ff @(posedge clk_i) begin
      if (rst_ni) assert (has_room_for_port == has_room[vc] && has_port == front_valid_o[vc]);
    end
`endif
  end

  always_ff @(posedge clk_i) begin
    if (tapped) tap_packet_o <= link_packet_i;
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      tap_valid_o  <= 1'b0;
      credit_o     <= '0;
      tap_credit_o <= '0;
    end else begin
      tap_valid_o  <= tapped;
      credit_o     <= front_pop_i;
      tap_credit_o <= arrived ? incoming : 2'b00;
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni) begin
      buffers_never_overflow : assert ((push & ~has_room) == '0);
      pops_only_what_is_there : assert ((front_pop_i & ~front_valid_o) == '0);
    end
  end
`endif
endmodule
