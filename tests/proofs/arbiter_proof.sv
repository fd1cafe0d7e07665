`default_nettype none

// While requests stay until they are served, the arbiter grants exactly one of them, keeps to it, and serves at most
// Patience others while one waits. With a Turn it is the injection arbiter, whose last input waits for at most
// OwnPatience.
module arbiter_proof #(
    parameter int Inputs = 3,
    parameter int Turn = 0,
    parameter int Patience = Turn == 0 ? Inputs - 1 : Inputs - 1 + (Inputs - 2) / Turn,
    parameter int OwnPatience = Turn == 0 ? Patience : Turn
) (
    input wire              clk_i,
    input wire [Inputs-1:0] new_request_i,
    input wire              served_i
);
  logic rst_n = 1'b0;
  always_ff @(posedge clk_i) rst_n <= 1'b1;

  logic [Inputs-1:0] request = '0, held = '0, grant;
  if (Turn == 0) begin : g_round_robin
    round_robin_arbiter #(
        .Inputs(Inputs)
    ) u_arbiter (
        .clk_i,
        .rst_ni   (rst_n),
        .request_i(request),
        .served_i,
        .grant_o  (grant)
    );
  end else begin : g_passing_first
    injection_arbiter #(
        .Inputs(Inputs),
        .Turn  (Turn)
    ) u_arbiter (
        .clk_i,
        .rst_ni   (rst_n),
        .request_i(request),
        .served_i,
        .grant_o  (grant)
    );
  end

  always_ff @(posedge clk_i) begin
    if (rst_n) begin
      request <= request & ~(served_i ? grant : '0) | new_request_i;
      held    <= served_i ? '0 : grant;

      grants_a_request : assert ((grant & ~request) == '0 && |grant == |request);
      grants_only_one : assert ((grant & (grant - 1'b1)) == '0);
      if (|held) keeps_its_grant : assert (grant == held);
    end
  end

  for (genvar i = 0; i < Inputs; i++) begin : g_input
    logic [3:0] passed_over = '0;
    always_ff @(posedge clk_i) begin
      if (served_i && request[i]) passed_over <= grant[i] ? '0 : passed_over + 1'b1;
      assert (passed_over <= (i == Inputs - 1 ? OwnPatience : Patience));
    end
  end
endmodule
