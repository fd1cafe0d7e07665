`default_nettype none

// A round robin among the passing packets, which go before the node's own: those are the last input. Once Turn packets
// have passed since the node's last one, its next one goes first.
//
// - Timing: as round_robin_arbiter. A grant stays until it is served.
module injection_arbiter #(
    parameter int Inputs = 3,
    parameter int Turn   = 4
) (
    input  wire               clk_i,
    input  wire               rst_ni,
    input  wire  [Inputs-1:0] request_i,
    input  wire               served_i,
    output logic [Inputs-1:0] grant_o
);
  localparam int Own = Inputs - 1;
  localparam int CountBits = $clog2(Turn + 1);

  logic [CountBits-1:0] to_pass_q;  // Before the node's turn.
  logic own_goes_first_q, passing_wait;

  assign passing_wait = request_i[Own] && own_goes_first_q;
  assign grant_o[Own] = request_i[Own] && (own_goes_first_q || request_i[Own-1:0] == '0);

  round_robin_arbiter #(
      .Inputs(Own)
  ) u_passing (
      .clk_i,
      .rst_ni,
      .request_i(passing_wait ? '0 : request_i[Own-1:0]),
      .served_i,
      .grant_o  (grant_o[Own-1:0])
  );

  always_ff @(posedge clk_i) begin
    if (!rst_ni || grant_o[Own] && served_i) begin
      to_pass_q        <= CountBits'(Turn);
      own_goes_first_q <= 1'b0;
    end else if (|request_i && served_i) begin
      if (to_pass_q != '0) to_pass_q <= to_pass_q - 1'b1;
      own_goes_first_q <= to_pass_q >> 1 == '0;
    end else if (|request_i) begin
      own_goes_first_q <= grant_o[Own];
    end
  end
endmodule
