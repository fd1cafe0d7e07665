`default_nettype none

// The words that one packet leaves in memory: its own, or their sums with those that are there. No registers.
module receiver_lane #(
    parameter int Words    = 4,
    parameter int WordBits = 32
) (
    input  wire                       accumulate_i,
    input  wire                       wide_i,        // All the slots are one word, so carries pass between them.
    input  wire  [Words*WordBits-1:0] payload_i,
    input  wire  [Words*WordBits-1:0] held_i,
    output logic [Words*WordBits-1:0] words_o
);
  logic carry;

  always_comb begin
    carry = 1'b0;
    for (int slot = 0; slot < Words; slot++) begin
      {carry, words_o[slot*WordBits+:WordBits]} = {1'b0, payload_i[slot*WordBits+:WordBits]} +
          {1'b0, accumulate_i ? held_i[slot*WordBits+:WordBits] : WordBits'(0)} + (WordBits + 1)'(carry && wide_i);
    end
  end
endmodule
