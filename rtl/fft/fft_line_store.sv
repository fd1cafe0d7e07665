`default_nettype none

// The line that one FFT lane works on. A lane reads three words a cycle and writes three, so each of its outputs has a
// memory of its own, with a copy for each input. The microcode knows which output wrote a word last.
//
// - A source is {output, slot}; output 3 is zero. A word is {im, re}. Even points from the node's memory count as
//   output 2, and odd ones as output 1.
// - Timing: words come one cycle after their read, and stay until the next.
module fft_line_store #(
    parameter int WordBits = 33,
    parameter int SlotBits = 6
) (
    input  wire                       clk_i,
    input  wire  [               5:0] write_i,   // For each output, its real and its imaginary part.
    input  wire  [    3*SlotBits-1:0] slots_i,
    input  wire  [    6*WordBits-1:0] words_i,
    input  wire                       read_i,
    input  wire  [3*(SlotBits+2)-1:0] sources_i,
    output logic [    6*WordBits-1:0] words_o
);
  /*verilator no_inline_module*/
  for (genvar operand = 0; operand < 3; operand++) begin : g_operand
    logic [6*WordBits-1:0] stored;
    logic [1:0] output_q;

    for (genvar part = 0; part < 6; part++) begin : g_part
      ram #(.Width(WordBits), .Depth(1 << SlotBits)) u_words (
          .clk_i, .write_i(write_i[part]), .write_address_i(slots_i[part/2*SlotBits+:SlotBits]),
          .write_data_i(words_i[part*WordBits+:WordBits]), .read_i,
          .read_address_i(sources_i[operand*(SlotBits+2)+:SlotBits]), .read_data_o(stored[part*WordBits+:WordBits]));
    end

    always_ff @(posedge clk_i) if (read_i) output_q <= sources_i[operand*(SlotBits+2)+SlotBits+:2];

    assign words_o[2*operand*WordBits+:2*WordBits] = output_q == 2'd0 ? stored[0+:2*WordBits] :
        output_q == 2'd1 ? stored[2*WordBits+:2*WordBits] : output_q == 2'd2 ? stored[4*WordBits+:2*WordBits] : '0;
  end
endmodule
