`default_nettype none

// Carries a value alongside a pipeline. It has no reset, so it is not for valid bits.
//
// - Timing: Cycles enabled cycles. With none, it is a wire.
module delay #(
    parameter int Width  = 8,
    parameter int Cycles = 2
) (
    input  wire              clk_i,
    input  wire              enable_i,
    input  wire  [Width-1:0] value_i,
    output logic [Width-1:0] value_o
);
  for (genvar i = 0; i < Cycles; i++) begin : g_stage
    logic [Width-1:0] value_d, value_q;

    if (i == 0) begin : g_first
      assign value_d = value_i;
    end else begin : g_later
      assign value_d = g_stage[i-1].value_q;
    end

    always_ff @(posedge clk_i) begin
      if (enable_i) value_q <= value_d;
    end
  end

  if (Cycles > 0) begin : g_late
    assign value_o = g_stage[Cycles-1].value_q;
  end else begin : g_wire
    logic unused;
    assign unused  = clk_i ^ enable_i;
    assign value_o = value_i;
  end
endmodule
