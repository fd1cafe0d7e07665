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
  logic [Inputs-1:0] after_grant;

  // Requests come late in a cycle. The order of the inputs is known before them, so a grant is one wide gate.
  for (genvar i = 0; i < Inputs; i++) begin : g_input
    localparam logic [Inputs-1:0] Lower = ~({Inputs{1'b1}} << i);
    logic [Inputs-1:0] ahead;

    assign ahead          = in_turn_q[i] ? in_turn_q & Lower : in_turn_q | Lower;
    assign grant_o[i]     = request_i[i] && (request_i & ahead) == '0;
    assign after_grant[i] = |(grant_o & Lower);
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) in_turn_q <= '1;
    else if (|request_i) in_turn_q <= served_i ? after_grant : after_grant | grant_o;
  end
endmodule
