`default_nettype none

// Counts from 0 to Count - 1, again and again.
module turn_counter #(
    parameter int Count = 3,
    localparam int Bits = Count > 1 ? $clog2(Count) : 1
) (
    input  wire             clk_i,
    input  wire             rst_ni,
    input  wire             next_i,
    output logic [Bits-1:0] turn_o
);
  always_ff @(posedge clk_i) begin
    if (!rst_ni) turn_o <= '0;
    else if (next_i) turn_o <= turn_o == Bits'(Count - 1) ? '0 : turn_o + 1'b1;
  end
endmodule
