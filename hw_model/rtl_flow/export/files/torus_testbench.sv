`default_nettype none

// A torus of nodes, each with a host, joined by delay lines. It runs one evaluation, and checks every atom's force and
// energy. Nodes are numbered with x fastest, and a port is a direction of travel.
module testbench;
`include "torus.svh"

  localparam int Nodes = SizeX * SizeY * SizeZ;
  localparam int Ports = router_pkg::Ports;

  function automatic int neighbour(input int node, input int port);
    int stride, size, place;
    stride = port < 2 ? 1 : port < 4 ? SizeX : SizeX * SizeY;
    size = port < 2 ? SizeX : port < 4 ? SizeY : SizeZ;
    place = node / stride % size;
    neighbour = node + ((place + (port % 2 == 0 ? 1 : size - 1)) % size - place) * stride;
  endfunction

  logic clk = 1'b0, rst_n = 1'b0;
  wire [Nodes-1:0] loaded, done, checked;
  wire [32*Nodes-1:0] results;
  // What has reached the far end of each cable, by the sender's node and port.
  wire [PacketBits+1:0] packets[Nodes*Ports];
  wire [3:0] credits[Nodes*Ports];

  for (genvar node = 0; node < Nodes; node++) begin : g_node
    wire host_valid, host_ready, host_write, response_valid;
    wire [31:0] host_address;
    wire [63:0] host_data;
    wire [ResponseBits-1:0] response;
    wire [Ports-1:0] in_valid, in_vc, out_valid, out_ready, out_vc;
    wire [Ports*PacketBits-1:0] in_packet, out_packet;
    wire [2*Ports-1:0] in_credit, in_tap_credit, out_credit, out_tap_credit;

    host #(node, ResponseBits, ResultBits) u_host (
        .clk_i(clk), .rst_ni(rst_n), .loaded_o(loaded[node]), .all_loaded_i(&loaded), .all_done_i(&done),
        .checked_o(checked[node]), .results_o(results[32*node+:32]), .valid_o(host_valid), .ready_i(host_ready),
        .write_o(host_write), .address_o(host_address), .data_o(host_data), .response_valid_i(response_valid),
        .response_i(response));

    torus_node #(
`include "parameters.svh"
    ) u_node (
        .clk_i(clk), .rst_ni(rst_n), .host_valid_i(host_valid), .host_ready_o(host_ready), .host_write_i(host_write),
        .host_address_i(host_address), .host_data_i(host_data), .host_response_valid_o(response_valid),
        .host_response_o(response), .done_o(done[node]), .in_valid_i(in_valid), .in_vc_i(in_vc), .in_packet_i(in_packet),
        .in_credit_o(in_credit), .in_tap_credit_o(in_tap_credit), .out_valid_o(out_valid), .out_ready_i(out_ready),
        .out_vc_o(out_vc), .out_packet_o(out_packet), .out_credit_i(out_credit), .out_tap_credit_i(out_tap_credit));

    for (genvar port = 0; port < Ports; port++) begin : g_port
      localparam int HopCycles = port < 2 ? HopCyclesX : port < 4 ? HopCyclesY : HopCyclesZ;
      localparam int PacketTicks = port < 2 ? PacketTicksX : port < 4 ? PacketTicksY : PacketTicksZ;
      localparam int Own = node * Ports + port;
      localparam int Sender = neighbour(node, port ^ 1) * Ports + port;

      // The serializer. Every packet takes as long as a largest one.
      int ticks_left = 0;
      wire sends = out_valid[port] && out_ready[port];
      assign out_ready[port] = ticks_left < TicksInCycle;
      always @(posedge clk) begin
        if (rst_n && sends) ticks_left <= ticks_left + PacketTicks - TicksInCycle;
        else ticks_left <= ticks_left < TicksInCycle ? 0 : ticks_left - TicksInCycle;
      end

      cable #(PacketBits + 2, HopCycles) u_packets (
          clk, rst_n, {sends, out_vc[port], out_packet[port*PacketBits+:PacketBits]}, packets[Own]);
      cable #(4, HopCycles) u_credits (clk, rst_n, {in_credit[2*port+:2], in_tap_credit[2*port+:2]}, credits[Sender]);

      assign {in_valid[port], in_vc[port], in_packet[port*PacketBits+:PacketBits]} = packets[Sender];
      assign {out_credit[2*port+:2], out_tap_credit[2*port+:2]} = credits[Own];
    end
  end

  always #5 clk = !clk;

  int cycle = 0, run_cycles = 0, checked_results;
  always @(posedge clk) begin
    rst_n <= 1'b1;
    cycle <= cycle + 1;
    if (&loaded && !(&done)) run_cycles <= run_cycles + 1;
    if (cycle == MostCycles) $fatal(1, "the torus hangs: nodes %b are loaded, and %b are done", loaded, done);
    if (&checked) begin
      checked_results = 0;
      for (int node = 0; node < Nodes; node++) checked_results += results[32*node+:32];
      if (checked_results != Results) $fatal(1, "the files have %0d results in place of %0d", checked_results, Results);
      $display("PASS %s: %0d results from %0d nodes, in %0d cycles; the model takes %0d", Name, Results, Nodes, run_cycles,
               ModelCycles);
      $finish;
    end
  end
endmodule
