`default_nettype none

// A router of a three-dimensional torus: dimension order, two virtual channels with a dateline, credits, and multicast
// along a ring. A packet is one word, whose lowest bits are the path that router_pkg describes. Vectors are indexed by
// port, and the credits by virtual channel. Its model is hw_model/network/router_model.hpp.
//
// - Latency: one cycle from a link, or from injection, to the offer on the next link or the tap.
// - Rate: each link, injection port and tap can move a packet in every cycle.
// - Back-pressure: credits between routers, and valid/ready towards the injector and the links' serializers.
// - Order: round robin at each link. With InjectionTurn above 0, up to that many passing packets go before each of
//   the node's own.
// - Speed-up: with OutputQueues, the crossbar moves a packet a cycle into a queue at each link, however long the link
//   takes over it. The speed-up is then the clock's rate over the links' rate of packets.
// - Area: mostly the 12 buffers of Slots packets. Dimension order leaves 42 of the crossbar's 108 points. Output
//   queues take as much memory again.
module torus_router #(
    parameter  int PacketBits    = 192,
    parameter  int Slots         = 4,
    parameter  int OutputQueues  = 0,
    parameter  int InjectionTurn = 0,
    localparam int Ports         = router_pkg::Ports,
    localparam int Channels      = router_pkg::Channels,
    localparam int CountBits     = $clog2(Slots + 1)
) (
    input  wire                         clk_i,
    input  wire                         rst_ni,
    // Constant: the links that close their rings, and the slots that a neighbour's buffers have.
    input  wire  [           Ports-1:0] dateline_i,
    input  wire  [       CountBits-1:0] slots_i,
    // The incoming links.
    input  wire  [           Ports-1:0] in_valid_i,
    input  wire  [           Ports-1:0] in_vc_i,
    input  wire  [Ports*PacketBits-1:0] in_packet_i,
    output logic [        Channels-1:0] in_credit_o,
    output logic [        Channels-1:0] in_tap_credit_o,
    // The outgoing links.
    output logic [           Ports-1:0] out_valid_o,
    input  wire  [           Ports-1:0] out_ready_i,
    output logic [           Ports-1:0] out_vc_o,
    output logic [Ports*PacketBits-1:0] out_packet_o,
    input  wire  [        Channels-1:0] out_credit_i,
    input  wire  [        Channels-1:0] out_tap_credit_i,
    // The node: packets for each outgoing link, and from each incoming one.
    input  wire  [           Ports-1:0] inject_valid_i,
    output logic [           Ports-1:0] inject_ready_o,
    input  wire  [Ports*PacketBits-1:0] inject_packet_i,
    output logic [           Ports-1:0] tap_valid_o,
    output logic [Ports*PacketBits-1:0] tap_packet_o
);
  if (PacketBits <= router_pkg::MulticastBit) begin : g_bad_width
    $error("torus_router: PacketBits must hold the path");
  end

  logic [Channels-1:0] front_valid, front_pop;
  logic [Channels*PacketBits-1:0] front_packet;
  logic [Channels*3-1:0] front_port;
  logic [Ports*Channels-1:0] pop_by_port;

  always_comb begin
    front_pop = '0;
    for (int port = 0; port < Ports; port++) front_pop |= pop_by_port[port*Channels+:Channels];
  end

  for (genvar port = 0; port < Ports; port++) begin : g_port
    // A link is open to the channels of the earlier axes, then to its own two, then to the injector.
    localparam int Turning = 4 * (port / 2);
    localparam int Inputs = Turning + 3;

    logic [Inputs-1:0] request, pop;
    logic [Inputs*PacketBits-1:0] packet;
    logic crossed_valid, crossed_ready, crossed_vc;
    logic [PacketBits-1:0] crossed_packet;

    router_input #(
        .PacketBits(PacketBits),
        .Slots(Slots)
    ) u_input (
        .clk_i,
        .rst_ni,
        .link_valid_i  (in_valid_i[port]),
        .link_vc_i     (in_vc_i[port]),
        .link_packet_i (in_packet_i[port*PacketBits+:PacketBits]),
        .credit_o      (in_credit_o[2*port+:2]),
        .tap_credit_o  (in_tap_credit_o[2*port+:2]),
        .tap_valid_o   (tap_valid_o[port]),
        .tap_packet_o  (tap_packet_o[port*PacketBits+:PacketBits]),
        .front_valid_o (front_valid[2*port+:2]),
        .front_pop_i   (front_pop[2*port+:2]),
        .front_port_o  (front_port[6*port+:6]),
        .front_packet_o(front_packet[2*port*PacketBits+:2*PacketBits])
    );

    fifo #(
        .Width(PacketBits),
        .Depth(2)
    ) u_injection (
        .clk_i,
        .rst_ni,
        .in_valid_i (inject_valid_i[port]),
        .in_ready_o (inject_ready_o[port]),
        .in_data_i  (inject_packet_i[port*PacketBits+:PacketBits]),
        .out_valid_o(request[Inputs-1]),
        .out_ready_i(pop[Inputs-1]),
        .out_data_o (packet[(Inputs-1)*PacketBits+:PacketBits])
    );

    for (genvar channel = 0; channel < Channels; channel++) begin : g_crossbar
      if (channel < Turning || channel / 2 == port) begin : g_point
        localparam int Place = channel < Turning ? channel : Turning + channel % 2;
        assign request[Place] = front_valid[channel] && front_port[3*channel+:3] == 3'(port);
        assign packet[Place*PacketBits+:PacketBits] = front_packet[channel*PacketBits+:PacketBits];
        assign pop_by_port[port*Channels+channel] = pop[Place];
      end else begin : g_no_point
        assign pop_by_port[port*Channels+channel] = 1'b0;
`ifndef SYNTHESIS
        always_ff @(posedge clk_i) begin
          if (rst_ni && front_valid[channel]) keeps_dimension_order : assert (front_port[3*channel+:3] != 3'(port));
        end
`endif
      end
    end

    router_output #(
        .PacketBits(PacketBits),
        .CountBits(CountBits),
        .Axis(port / 2),
        .Inputs(Inputs),
        .InjectionTurn(InjectionTurn)
    ) u_output (
        .clk_i,
        .rst_ni,
        .dateline_i   (dateline_i[port]),
        .slots_i,
        .request_i    (request),
        .packet_i     (packet),
        .pop_o        (pop),
        .link_valid_o (crossed_valid),
        .link_ready_i (crossed_ready),
        .link_vc_o    (crossed_vc),
        .link_packet_o(crossed_packet),
        .credit_i     (out_credit_i[2*port+:2]),
        .tap_credit_i (out_tap_credit_i[2*port+:2])
    );

    if (OutputQueues != 0) begin : g_queue
      assign crossed_ready = 1'b1;
      output_queue #(
          .Width(PacketBits + 1),
          .Depth(2 * Slots)
      ) u_queue (
          .clk_i,
          .rst_ni,
          .in_valid_i (crossed_valid),
          .in_data_i  ({crossed_vc, crossed_packet}),
          .out_valid_o(out_valid_o[port]),
          .out_ready_i(out_ready_i[port]),
          .out_data_o ({out_vc_o[port], out_packet_o[port*PacketBits+:PacketBits]})
      );
    end else begin : g_no_queue
      assign crossed_ready = out_ready_i[port];
      assign out_valid_o[port] = crossed_valid;
      assign out_vc_o[port] = crossed_vc;
      assign out_packet_o[port*PacketBits+:PacketBits] = crossed_packet;
    end
  end
endmodule
