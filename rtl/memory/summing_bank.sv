`default_nettype none

// One bank of memory that can add to its words, by reading, adding and writing back.
//
// - Timing: a read's word comes in the next cycle. A write or a sum is in the bank two cycles after it came, and a sum
//   may follow one to the same word at once. A sum takes the read port, so no read may come with it.
module summing_bank #(
    parameter int Width = 32,
    parameter int IndexBits = 6
) (
    input  wire                  clk_i,
    input  wire                  rst_ni,
    input  wire                  read_i,
    input  wire  [IndexBits-1:0] read_index_i,
    output logic [    Width-1:0] read_word_o,
    input  wire                  write_i,
    input  wire                  add_i,
    input  wire  [IndexBits-1:0] write_index_i,
    input  wire  [    Width-1:0] write_word_i,
    // The word that has just been stored, and whether its sum wrapped.
    output logic                 stored_o,
    output logic [IndexBits-1:0] stored_index_o,
    output logic [    Width-1:0] stored_word_o,
    output logic                 overflow_o
);
  /*verilator no_inline_module*/
  logic write_q, add_q, follows_q;
  logic [IndexBits-1:0] index_q;
  logic [Width-1:0] word_q, held, sum;

  // The ram gives the old word if the last sum is being written to it.
  assign held = !add_q ? '0 : follows_q ? stored_word_o : read_word_o;
  assign sum  = held + word_q;

  always_ff @(posedge clk_i) begin
    write_q    <= rst_ni && write_i;
    overflow_o <= rst_ni && write_q && held[Width-1] == word_q[Width-1] && sum[Width-1] != held[Width-1];
    stored_o   <= rst_ni && write_q;
    if (write_q) {stored_index_o, stored_word_o} <= {index_q, sum};
    if (write_i) begin
      add_q     <= add_i;
      index_q   <= write_index_i;
      word_q    <= write_word_i;
      follows_q <= write_q && index_q == write_index_i;
    end
  end

  ram #(.Width(Width), .Depth(1 << IndexBits)) u_words (
      .clk_i, .write_i(write_q), .write_address_i(index_q), .write_data_i(sum),
      .read_i(read_i || (write_i && add_i)), .read_address_i(read_i ? read_index_i : write_index_i),
      .read_data_o(read_word_o));

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni) sum_has_the_read_port : assert (!(read_i && write_i && add_i));
  end
`endif
endmodule
