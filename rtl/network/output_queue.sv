`default_nettype none

// The packets that a fast crossbar has moved ahead of their link. Each holds a credit, so they are never more than the
// neighbour's two buffers take.
//
// - Timing: a packet passes an empty queue in the cycle in which it comes. It stays on offer until out_ready_i.
// - Back-pressure: none. It takes a packet in every cycle.
module output_queue #(
    parameter int Width = 193,
    parameter int Depth = 8
) (
    input  wire              clk_i,
    input  wire              rst_ni,
    input  wire              in_valid_i,
    input  wire  [Width-1:0] in_data_i,
    output logic             out_valid_o,
    input  wire              out_ready_i,
    output logic [Width-1:0] out_data_o
);
  logic push, has_room, holds_any;
  logic [Width-1:0] oldest;

  assign push        = in_valid_i && (holds_any || !out_ready_i);
  assign out_valid_o = holds_any || in_valid_i;
  assign out_data_o  = holds_any ? oldest : in_data_i;

  fifo #(
      .Width(Width),
      .Depth(Depth),
      .InRam(1'b1)
  ) u_packets (
      .clk_i,
      .rst_ni,
      .in_valid_i (push),
      .in_ready_o (has_room),
      .in_data_i,
      .out_valid_o(holds_any),
      .out_ready_i,
      .out_data_o (oldest)
  );

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni) queue_never_overflows : assert (has_room || !push);
  end
`endif
endmodule
