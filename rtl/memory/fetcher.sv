`default_nettype none

// A client's end of the read port, which cannot stall: it asks only for what it has room for, and gives each access's
// data with the tag that it was asked with.
//
// - Timing: an access each cycle, offered one cycle after the memory gave it.
module fetcher #(
    parameter int DataBits = 256,
    parameter int TagBits = 8
) (
    input  wire                 clk_i,
    input  wire                 rst_ni,
    input  wire                 ask_valid_i,
    output logic                ask_ready_o,
    input  wire  [ TagBits-1:0] ask_tag_i,
    output logic                read_valid_o,
    input  wire                 read_ready_i,
    input  wire                 fetched_i,
    input  wire  [DataBits-1:0] fetched_data_i,
    output logic                valid_o,
    input  wire                 ready_i,
    output logic [DataBits-1:0] data_o,
    output logic [ TagBits-1:0] tag_o
);
  localparam int Depth = 16;  // Covers the memory's latency.

  logic has_room, unused_tag_valid, unused_data_room;

  assign read_valid_o = ask_valid_i && has_room;
  assign ask_ready_o  = read_ready_i;

  fifo #(.Width(TagBits), .Depth(Depth), .InRam(1'b1)) u_tags (
      .clk_i, .rst_ni, .in_valid_i(read_ready_i), .in_ready_o(has_room), .in_data_i(ask_tag_i),
      .out_valid_o(unused_tag_valid), .out_ready_i(valid_o && ready_i), .out_data_o(tag_o));

  fifo #(.Width(DataBits), .Depth(Depth), .InRam(1'b1)) u_data (
      .clk_i, .rst_ni, .in_valid_i(fetched_i), .in_ready_o(unused_data_room), .in_data_i(fetched_data_i),
      .out_valid_o(valid_o), .out_ready_i(ready_i), .out_data_o(data_o));
endmodule
