`default_nettype none

// Packets between the router and the node's memory. Each stays for a set time, which stands for their way across a
// chip that is larger than this node: what machine.endpoint_ns has beyond the sender's and the receiver's own cycles.
//
// - Timing: a packet is offered once `now_i` has reached the `due_i` that it came with, and not before the next cycle.
module endpoint_queue #(
    parameter int Width = 192,
    parameter int Depth = 256
) (
    input  wire              clk_i,
    input  wire              rst_ni,
    input  wire  [     23:0] now_i,
    input  wire  [     23:0] due_i,
    input  wire              in_valid_i,
    output logic             in_ready_o,
    input  wire  [Width-1:0] in_packet_i,
    output logic             holds_o,
    output logic             out_valid_o,
    input  wire              out_ready_i,
    output logic [Width-1:0] out_packet_o
);
  logic [23:0] due, late;

  assign late        = now_i - due;
  assign out_valid_o = holds_o && $signed(late) >= 0;

  fifo #(.Width(24 + Width), .Depth(Depth), .InRam(1'b1)) u_packets (
      .clk_i, .rst_ni, .in_valid_i, .in_ready_o, .in_data_i({due_i, in_packet_i}),
      .out_valid_o(holds_o), .out_ready_i(out_valid_o && out_ready_i), .out_data_o({due, out_packet_o}));
endmodule
