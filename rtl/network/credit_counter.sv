`default_nettype none

// Counts the slots that a sender has taken in one buffer at the far end of its link.
//
// - Timing: a credit can be spent one cycle after it came. Two may come in one cycle.
module credit_counter #(
    parameter int CountBits = 8
) (
    input  wire                  clk_i,
    input  wire                  rst_ni,
    input  wire  [CountBits-1:0] slots_i,       // The size of the buffer. Constant.
    input  wire                  spend_i,
    input  wire                  credit_i,
    input  wire                  tap_credit_i,
    output logic                 available_o
);
  logic [CountBits-1:0] taken_q;

  assign available_o = taken_q != slots_i;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) taken_q <= '0;
    else taken_q <= taken_q + CountBits'(spend_i) - CountBits'(credit_i) - CountBits'(tap_credit_i);
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni) begin
      spends_only_what_it_has : assert (available_o || !spend_i);
      gets_back_only_what_it_spent : assert (32'(credit_i) + 32'(tap_credit_i) <= 32'(taken_q));
    end
  end
`endif
endmodule
