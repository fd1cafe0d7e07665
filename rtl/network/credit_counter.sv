`default_nettype none

// Counts the slots that a sender has taken in one buffer at the far end of its link.
//
// - Timing: a credit can be spent one cycle after it came. Two may come in one cycle.
module credit_counter #(
    parameter int CountBits = 8
) (
    input  wire                  clk_i,
    input  wire                  rst_ni,
    input  wire  [CountBits-1:0] slots_i,       // The size of the buffer: constant, and at least 1.
    input  wire                  spend_i,
    input  wire                  credit_i,
    input  wire                  tap_credit_i,
    output logic                 available_o
);
  logic [CountBits-1:0] taken_q, still_taken;

  assign still_taken = taken_q - CountBits'(credit_i) - CountBits'(tap_credit_i);

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      taken_q     <= '0;
      available_o <= 1'b1;
    end else begin
      // Spending comes late in the cycle, so it only chooses.
      taken_q     <= spend_i ? still_taken + 1'b1 : still_taken;
      available_o <= credit_i || tap_credit_i || (spend_i ? taken_q + 1'b1 != slots_i : available_o);
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni) begin
      knows_what_it_has : assert (available_o == (taken_q != slots_i));
      spends_only_what_it_has : assert (available_o || !spend_i);
      gets_back_only_what_it_spent : assert (32'(credit_i) + 32'(tap_credit_i) <= 32'(taken_q));
    end
  end
`endif
endmodule
