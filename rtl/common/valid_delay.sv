`default_nettype none

// Carries a valid bit alongside a pipeline.
//
// - Timing: Cycles enabled cycles, at least one.
module valid_delay #(
    parameter int Cycles = 2
) (
    input  wire  clk_i,
    input  wire  rst_ni,
    input  wire  enable_i,
    input  wire  valid_i,
    output logic valid_o
);
  logic [Cycles-1:0] valid_q;

  assign valid_o = valid_q[Cycles-1];

  always_ff @(posedge clk_i) begin
    if (!rst_ni) valid_q <= '0;
    else if (enable_i) valid_q <= Cycles'({valid_q, valid_i});
  end
endmodule
