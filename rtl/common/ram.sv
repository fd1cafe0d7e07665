`default_nettype none

// A memory with one write port and one read port. Synthesis leaves it as a macro, and counts its bits apart from logic.
//
// - Timing: a word comes one cycle after its read, and stays until the next read. A read of the word that is being
//   written gives the old one.
module ram #(
    parameter int Width = 32,
    parameter int Depth = 64,
    localparam int AddressBits = Depth > 1 ? $clog2(Depth) : 1
) (
    input  wire                    clk_i,
    input  wire                    write_i,
    input  wire  [AddressBits-1:0] write_address_i,
    input  wire  [      Width-1:0] write_data_i,
    input  wire                    read_i,
    input  wire  [AddressBits-1:0] read_address_i,
    output logic [      Width-1:0] read_data_o
);
  logic [Width-1:0] words_q[Depth];

  always_ff @(posedge clk_i) begin
    if (write_i) words_q[write_address_i] <= write_data_i;
    if (read_i) read_data_o <= words_q[read_address_i];
  end
endmodule
