`default_nettype none

// Keeps packets a least time apart, on a machine whose packets cost more than the hardware's one cycle.
//
// - An interval is in 256ths of a cycle, and at least one cycle.
module pacer (
    input  wire         clk_i,
    input  wire         rst_ni,
    output logic        allows_o,
    input  wire         passes_i,
    input  wire  [31:0] interval_i
);
  localparam logic [31:0] Cycle = 32'd256;

  logic [31:0] wait_q;

  assign allows_o = wait_q < Cycle;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) wait_q <= '0;
    else if (passes_i) wait_q <= interval_i + 32'(wait_q[7:0]) - Cycle;
    else wait_q <= allows_o ? '0 : wait_q - Cycle;
  end
endmodule
