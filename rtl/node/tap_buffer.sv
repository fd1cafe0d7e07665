`default_nettype none

// Takes the packets of one of the router's taps, which cannot stall, for a receiver that can. While it holds Slack
// packets or more, it keeps back the link's credits. What is then still to come fits in the two buffers' worth of room
// that it has besides.
//
// - Timing: credits pass in the cycle in which they come, and those kept back one a cycle.
module tap_buffer #(
    parameter int PacketBits = 192,
    parameter int Slots = 4,
    parameter int Slack = 256
) (
    input  wire                   clk_i,
    input  wire                   rst_ni,
    input  wire  [          23:0] now_i,
    input  wire  [          23:0] due_i,
    input  wire                   tap_valid_i,
    input  wire  [PacketBits-1:0] tap_packet_i,
    input  wire  [           3:0] credits_i,
    output logic [           3:0] credits_o,
    output logic                  holds_o,
    output logic                  valid_o,
    input  wire                   ready_i,
    output logic [PacketBits-1:0] packet_o
);
  localparam int Depth = Slack + 2 * Slots + 3;
  localparam int CountBits = $clog2(Depth + 1);

  logic [CountBits-1:0] packets_q;
  logic [3:0] owes;
  logic left_q, crowded_q, has_room, holds_packets;

  assign holds_o = holds_packets || |owes;

  endpoint_queue #(.Width(PacketBits), .Depth(Depth)) u_packets (
      .clk_i, .rst_ni, .now_i, .due_i, .in_valid_i(tap_valid_i), .in_ready_o(has_room), .in_packet_i(tap_packet_i),
      .holds_o(holds_packets), .out_valid_o(valid_o), .out_ready_i(ready_i), .out_packet_o(packet_o));

  always_ff @(posedge clk_i) begin
    packets_q <= !rst_ni ? '0 : packets_q + CountBits'(tap_valid_i) - CountBits'(left_q);
    left_q    <= rst_ni && valid_o && ready_i;
    crowded_q <= rst_ni && packets_q >= CountBits'(Slack);
  end

  for (genvar i = 0; i < 4; i++) begin : g_credit
    logic [$clog2(Slots+1)-1:0] kept_q;

    assign owes[i]      = kept_q != '0;
    assign credits_o[i] = !crowded_q && (credits_i[i] || owes[i]);

    always_ff @(posedge clk_i) begin
      if (!rst_ni) kept_q <= '0;
      else if (credits_i[i] != credits_o[i]) kept_q <= credits_i[i] ? kept_q + 1'b1 : kept_q - 1'b1;
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni) tap_never_overflows : assert (has_room || !tap_valid_i);
  end
`endif
endmodule
