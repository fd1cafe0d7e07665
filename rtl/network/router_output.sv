`default_nettype none

// The start of one outgoing link: it chooses among the queues that want the link, and keeps the credits.
//
// - The last but one input is virtual channel 1 of the link that this one continues. Its packets stay on channel 1,
//   and all others take channel 0, unless this link crosses the dateline.
// - The last input is the node's. With InjectionTurn above 0, it leaves the round robin: see injection_arbiter.
// - Timing: a packet that has a credit is offered in the cycle of its request. It stays in its queue, and on offer,
//   until the link has sent all of it and says so with link_ready_i.
module router_output #(
    parameter int PacketBits = 192,
    parameter int CountBits = 8,
    parameter int Axis = 0,
    parameter int Inputs = 3,
    parameter int InjectionTurn = 0
) (
    input  wire                          clk_i,
    input  wire                          rst_ni,
    input  wire                          dateline_i,
    input  wire  [        CountBits-1:0] slots_i,
    input  wire  [           Inputs-1:0] request_i,
    input  wire  [Inputs*PacketBits-1:0] packet_i,
    output logic [           Inputs-1:0] pop_o,
    output logic                         link_valid_o,
    input  wire                          link_ready_i,
    output logic                         link_vc_o,
    output logic [       PacketBits-1:0] link_packet_o,
    input  wire  [                  1:0] credit_i,
    input  wire  [                  1:0] tap_credit_i
);
  localparam int HopBits = router_pkg::HopBits;
  localparam logic [Inputs-1:0] PastDateline = Inputs'(1) << (Inputs - 2);

  logic [1:0] has_credit;
  logic [Inputs-1:0] wants_vc1, eligible, grant;
  logic [Inputs*PacketBits-1:0] after_hop;
  logic sent;

  assign wants_vc1    = dateline_i ? {Inputs{1'b1}} : PastDateline;
  assign eligible     = request_i & (wants_vc1 & {Inputs{has_credit[1]}} | ~wants_vc1 & {Inputs{has_credit[0]}});
  assign link_valid_o = |eligible;
  assign link_vc_o    = |(grant & wants_vc1);
  assign sent         = link_valid_o && link_ready_i;
  assign pop_o        = link_ready_i ? grant : '0;

  if (InjectionTurn == 0) begin : g_round_robin
    round_robin_arbiter #(
        .Inputs(Inputs)
    ) u_arbiter (
        .clk_i,
        .rst_ni,
        .request_i(eligible),
        .served_i (link_ready_i),
        .grant_o  (grant)
    );
  end else begin : g_passing_first
    injection_arbiter #(
        .Inputs(Inputs),
        .Turn  (InjectionTurn)
    ) u_arbiter (
        .clk_i,
        .rst_ni,
        .request_i(eligible),
        .served_i (link_ready_i),
        .grant_o  (grant)
    );
  end

  for (genvar vc = 0; vc < 2; vc++) begin : g_channel
    credit_counter #(
        .CountBits(CountBits)
    ) u_credits (
        .clk_i,
        .rst_ni,
        .slots_i,
        .spend_i     (sent && link_vc_o == 1'(vc)),
        .credit_i    (credit_i[vc]),
        .tap_credit_i(tap_credit_i[vc]),
        .available_o (has_credit[vc])
    );
  end

  // Each input counts its hop while the arbiter works. Choosing is a tree, so it is one gate deeper for twice the inputs.
  always_comb begin
    after_hop = packet_i;
    for (int i = 0; i < Inputs; i++) begin
      after_hop[i*PacketBits+Axis*HopBits+:HopBits] = packet_i[i*PacketBits+Axis*HopBits+:HopBits] - 1'b1;
      after_hop[i*PacketBits+:PacketBits] &= {PacketBits{grant[i]}};
    end
    for (int step = 1; step < Inputs; step *= 2) begin
      for (int i = 0; i + step < Inputs; i += 2 * step)
        after_hop[i*PacketBits+:PacketBits] |= after_hop[(i+step)*PacketBits+:PacketBits];
    end
    link_packet_o = after_hop[PacketBits-1:0];
  end

`ifndef SYNTHESIS
  handshake_check #(
      .Width(Inputs + PacketBits)
  ) u_keeps_its_offer (
      .clk_i,
      .rst_ni,
      .valid_i(link_valid_o),
      .ready_i(link_ready_i),
      .data_i ({grant, link_packet_o})
  );
`endif
endmodule
