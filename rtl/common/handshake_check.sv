`default_nettype none

// Asserts that an offer on a valid/ready channel stays, unchanged, until it is taken. Instantiate it outside synthesis.
module handshake_check #(
    parameter int Width = 8
) (
    input wire             clk_i,
    input wire             rst_ni,
    input wire             valid_i,
    input wire             ready_i,
    input wire [Width-1:0] data_i
);
  logic waiting_q;
  logic [Width-1:0] data_q;

  always_ff @(posedge clk_i) begin
    waiting_q <= rst_ni && valid_i && !ready_i;
    data_q    <= data_i;
    if (rst_ni && waiting_q) begin
      offer_stays_until_taken : assert (valid_i);
      data_stays_until_taken : assert (data_i == data_q);
    end
  end
endmodule
