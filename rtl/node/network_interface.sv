`default_nettype none

// The router, with a queue from the sender to each outgoing link and one from each incoming link to the receiver.
// Queue 6 takes the node's copies to itself from one to the other. The links' ports are those of torus_router.
module network_interface #(
    parameter int PacketBits = 192,
    parameter int Slots = 4,
    parameter int OutputQueues = 0,
    parameter int InjectionTurn = 0,
    parameter int QueueSlots = 256,
    localparam int Ports = router_pkg::Ports,
    localparam int Channels = router_pkg::Channels
) (
    input  wire                         clk_i,
    input  wire                         rst_ni,
    input  wire  [           Ports-1:0] dateline_i,
    input  wire  [                23:0] send_delay_i,
    input  wire  [                23:0] receive_delay_i,
    output logic                        holds_o,
    input  wire  [                 6:0] sent_valid_i,
    output logic [                 6:0] has_room_o,
    input  wire  [    7*PacketBits-1:0] sent_packets_i,
    output logic [                 6:0] arrived_valid_o,
    input  wire  [                 6:0] arrived_ready_i,
    output logic [    7*PacketBits-1:0] arrived_packets_o,
    input  wire  [           Ports-1:0] in_valid_i,
    input  wire  [           Ports-1:0] in_vc_i,
    input  wire  [Ports*PacketBits-1:0] in_packet_i,
    output logic [        Channels-1:0] in_credit_o,
    output logic [        Channels-1:0] in_tap_credit_o,
    output logic [           Ports-1:0] out_valid_o,
    input  wire  [           Ports-1:0] out_ready_i,
    output logic [           Ports-1:0] out_vc_o,
    output logic [Ports*PacketBits-1:0] out_packet_o,
    input  wire  [        Channels-1:0] out_credit_i,
    input  wire  [        Channels-1:0] out_tap_credit_i
);
  logic [23:0] now_q, send_due_q, receive_due_q;
  logic [Ports-1:0] inject_valid, inject_ready, tap_valid, sending, receiving;
  logic [Ports*PacketBits-1:0] inject_packet, tap_packet;
  logic [Channels-1:0] credit, tap_credit;

  assign holds_o = |{sending, receiving, arrived_valid_o[6]};

  always_ff @(posedge clk_i) begin
    now_q         <= rst_ni ? now_q + 1'b1 : '0;
    send_due_q    <= now_q + send_delay_i;
    receive_due_q <= now_q + receive_delay_i;
  end

  torus_router #(
      .PacketBits(PacketBits), .Slots(Slots), .OutputQueues(OutputQueues), .InjectionTurn(InjectionTurn)
  ) u_router (
      .clk_i, .rst_ni, .dateline_i, .slots_i($clog2(Slots + 1)'(Slots)), .in_valid_i, .in_vc_i, .in_packet_i,
      .in_credit_o(credit), .in_tap_credit_o(tap_credit), .out_valid_o, .out_ready_i, .out_vc_o, .out_packet_o,
      .out_credit_i, .out_tap_credit_i, .inject_valid_i(inject_valid), .inject_ready_o(inject_ready),
      .inject_packet_i(inject_packet), .tap_valid_o(tap_valid), .tap_packet_o(tap_packet));

  for (genvar port = 0; port < Ports; port++) begin : g_port
    endpoint_queue #(.Width(PacketBits), .Depth(QueueSlots)) u_sent (
        .clk_i, .rst_ni, .now_i(now_q), .due_i(send_due_q), .in_valid_i(sent_valid_i[port]), .in_ready_o(has_room_o[port]),
        .in_packet_i(sent_packets_i[port*PacketBits+:PacketBits]), .holds_o(sending[port]),
        .out_valid_o(inject_valid[port]), .out_ready_i(inject_ready[port]),
        .out_packet_o(inject_packet[port*PacketBits+:PacketBits]));

    tap_buffer #(.PacketBits(PacketBits), .Slots(Slots), .Slack(QueueSlots)) u_arrived (
        .clk_i, .rst_ni, .now_i(now_q), .due_i(receive_due_q), .tap_valid_i(tap_valid[port]),
        .tap_packet_i(tap_packet[port*PacketBits+:PacketBits]), .credits_i({tap_credit[2*port+:2], credit[2*port+:2]}),
        .credits_o({in_tap_credit_o[2*port+:2], in_credit_o[2*port+:2]}), .holds_o(receiving[port]),
        .valid_o(arrived_valid_o[port]), .ready_i(arrived_ready_i[port]),
        .packet_o(arrived_packets_o[port*PacketBits+:PacketBits]));
  end

  fifo #(.Width(PacketBits), .Depth(QueueSlots), .InRam(1'b1)) u_copies (
      .clk_i, .rst_ni, .in_valid_i(sent_valid_i[6]), .in_ready_o(has_room_o[6]),
      .in_data_i(sent_packets_i[6*PacketBits+:PacketBits]), .out_valid_o(arrived_valid_o[6]),
      .out_ready_i(arrived_ready_i[6]), .out_data_o(arrived_packets_o[6*PacketBits+:PacketBits]));
endmodule
