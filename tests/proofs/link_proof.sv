`default_nettype none

// One router's output joined to the next one's input by a cable, under any traffic and any stalls at both ends.
//
// - No overflow, and no offer is withdrawn: the assertions of the blocks themselves.
// - No credit is lost or doubled: once all has drained, the sender may fill the buffer again, and no more.
// - No packet is lost or doubled: the prover marks any one packet. It reaches the tap and leaves the buffer exactly as
//   its path says, and in its place among the packets of its virtual channel.
module link_proof #(
    parameter int Slots = 2,
    parameter int Credits = Slots,
    parameter int InjectionTurn = 0
) (
    input wire       clk_i,
    input wire       dateline_i,
    input wire [2:0] new_packet_i,
    input wire       last_hop_i,
    input wire       multicast_i,
    input wire       mark_i,
    input wire       link_ready_i,
    input wire [1:0] pop_i
);
  localparam int Bits = 32;
  localparam int Mark = 31;
  localparam int Multicast = router_pkg::MulticastBit;

  logic rst_n = 1'b0, dateline = 1'b0;
  always_ff @(posedge clk_i) begin
    rst_n <= 1'b1;
    if (!rst_n) dateline <= dateline_i;
  end

  // Three queues, each of which keeps its packet until it is popped.
  logic [2:0] request = '0, last_hop = '0, multicast = '0, pop;
  logic [3*Bits-1:0] packet;
  for (genvar i = 0; i < 3; i++) begin : g_queue
    assign packet[i*Bits+:Bits] = Bits'(multicast[i]) << Multicast | (last_hop[i] ? 1 : 2);
    always_ff @(posedge clk_i) begin
      if (rst_n && (!request[i] || pop[i])) begin
        {request[i], last_hop[i], multicast[i]} <= {new_packet_i[i], last_hop_i, multicast_i};
      end
    end
  end

  logic out_valid, out_vc, sent;
  logic [Bits-1:0] out_packet;
  logic [1:0] credit, tap_credit;
  router_output #(
      .PacketBits(Bits),
      .CountBits(3),
      .InjectionTurn(InjectionTurn)
  ) u_output (
      .clk_i,
      .rst_ni       (rst_n),
      .dateline_i   (dateline),
      .slots_i      (3'(Credits)),
      .request_i    (request),
      .packet_i     (packet),
      .pop_o        (pop),
      .link_valid_o (out_valid),
      .link_ready_i,
      .link_vc_o    (out_vc),
      .link_packet_o(out_packet),
      .credit_i     (credit),
      .tap_credit_i (tap_credit)
  );
  assign sent = rst_n && out_valid && link_ready_i;

  logic cable_valid = 1'b0, cable_vc = 1'b0, marked = 1'b0;
  logic [Bits-1:0] cable_packet = '0;
  always_ff @(posedge clk_i) begin
    cable_valid <= sent;
    cable_vc <= out_vc;
    cable_packet <= out_packet;
    cable_packet[Mark] <= mark_i && !marked;
    if (sent && mark_i) marked <= 1'b1;
  end

  logic tap_valid;
  logic [Bits-1:0] tap_packet;
  logic [1:0] front_valid, front_pop;
  logic [2*Bits-1:0] front_packet;
  assign front_pop = pop_i & front_valid;
  router_input #(
      .PacketBits(Bits),
      .Slots(Slots)
  ) u_input (
      .clk_i,
      .rst_ni        (rst_n),
      .link_valid_i  (cable_valid),
      .link_vc_i     (cable_vc),
      .link_packet_i (cable_packet),
      .credit_o      (credit),
      .tap_credit_o  (tap_credit),
      .tap_valid_o   (tap_valid),
      .tap_packet_o  (tap_packet),
      .front_valid_o (front_valid),
      .front_pop_i   (front_pop),
      .front_port_o  (),
      .front_packet_o(front_packet)
  );

  // What the sender's queues said of the packet, not what came over the cable.
  logic goes_on, is_tapped;
  logic [1:0] tap_due = '0, mark_due = '0;
  assign goes_on   = |(pop & ~last_hop);
  assign is_tapped = |(pop & (last_hop | multicast));
  always_ff @(posedge clk_i) begin
    tap_due  <= {tap_due[0], sent && is_tapped};
    mark_due <= {mark_due[0], mark_i && !marked};
    if (rst_n) begin
      pops_what_it_sends : assert ((pop & ~request) == '0 && (pop & (pop - 1'b1)) == '0 && |pop == sent);
      follows_the_dateline_rule : assert (!sent || out_vc == (dateline || pop[1]));
      taps_once : assert (tap_valid == tap_due[1] && (!tap_valid || tap_packet[Mark] == mark_due[1]));
    end
  end

  for (genvar vc = 0; vc < 2; vc++) begin : g_channel
    logic enters, wanted;
    logic [2:0] held = '0;  // Packets that have been sent to the buffer and not left it.
    logic [2:0] place = '0;  // Of the marked one among them, from 1.
    logic quiet;
    assign enters = sent && out_vc == vc && goes_on;
    assign wanted = |(request & (vc == 1 ? {dateline, 1'b1, dateline} : {!dateline, 1'b0, !dateline}));
    assign quiet  = !cable_valid && !credit[vc] && !tap_credit[vc];
    always_ff @(posedge clk_i) begin
      if (rst_n) begin
        held <= held + 3'(enters) - 3'(front_pop[vc]);
        if (enters && mark_i && !marked) place <= held + 1'b1 - 3'(front_pop[vc]);
        else if (front_pop[vc] && place != 0) place <= place - 1'b1;

        assert (held <= Slots);
        if (quiet) assert (front_valid[vc] == (held != 0));
        if (quiet && wanted && held < Slots) assert (out_valid);
        if (front_valid[vc]) assert (front_packet[vc*Bits+Mark] == (place == 1));
      end
    end
  end
endmodule
