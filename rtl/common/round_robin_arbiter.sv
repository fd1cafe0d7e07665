`default_nettype none

// Grants one of its requests, in turn, and keeps to it until it is served. Input 0 has the first turn.
//
// - Timing: the grant comes in the cycle of the request. A request must stay until it is served.
module round_robin_arbiter #(
    parameter int Inputs = 3
) (
    input  wire               clk_i,
    input  wire               rst_ni,
    input  wire  [Inputs-1:0] request_i,
    input  wire               served_i,
    output logic [Inputs-1:0] grant_o
);
  logic [Inputs-1:0] in_turn_q;  // The inputs that go before the turn wraps round.
  logic [Inputs-1:0] candidates, from_grant_on;

  assign candidates    = |(request_i & in_turn_q) ? request_i & in_turn_q : request_i;
  assign grant_o       = candidates & -candidates;
  assign from_grant_on = candidates | -candidates;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) in_turn_q <= '1;
    else if (|request_i) in_turn_q <= served_i ? from_grant_on & ~grant_o : from_grant_on;
  end
endmodule
